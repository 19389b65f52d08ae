#include "solvers/march/lines.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "base/parallel/workers.hpp"

namespace rarefy {
namespace {

/// For each place along an axis. The two ends count as neighbours if they are periodic.
std::vector<int> periods_of(const std::vector<double>& widths, double unit, bool periodic) {
  constexpr double longest = 1 << 20;
  std::vector<int> periods;
  for (const double width : widths) {
    const double ratio = std::min(width / unit, longest);
    periods.push_back(static_cast<int>(std::bit_floor(static_cast<unsigned>(ratio))));
  }
  const std::size_t n = periods.size(), pairs = periodic ? 2 * n : n - 1;
  for (std::size_t i = 1; i <= pairs; ++i) {
    periods[i % n] = std::min(periods[i % n], 2 * periods[(i - 1) % n]);
  }
  for (std::size_t i = pairs; i > 0; --i) {
    periods[(i - 1) % n] = std::min(periods[(i - 1) % n], 2 * periods[i % n]);
  }
  return periods;
}

/// The width that the fastest node crosses in a tick. One somewhat below the narrowest cell's may
/// double the period of most of the others.
double cheapest_unit(const std::vector<double>& widths, bool periodic) {
  constexpr int trials = 16;
  double best = 0, least = unbounded;
  for (int trial = 0; trial < trials; ++trial) {
    const double unit = std::ranges::min(widths) * std::exp2(-1.0 * trial / trials);
    double updates = 0;
    for (const int period : periods_of(widths, unit, periodic)) updates += 1 / (unit * period);
    if (updates < least) best = unit;
    least = std::min(least, updates);
  }
  return best;
}

/// Each thread's share of a bundle's values of f: about what its own cache holds.
constexpr std::size_t bundle_values = 1 << 16;

std::vector<Lines::Bundle> bundles_of(const Lines& along, const Mesh& mesh,
                                      const Subdomains& subdomains) {
  const int count = static_cast<int>(along.segments.size());
  const auto remote = [](const Lines::End& end) {
    return end.continues() && end.partner == Mesh::none;
  };
  if (std::ranges::any_of(along.ends, remote)) return {{.end = count}};
  const auto line = [&](int s) {
    return mesh.line(subdomains.begin() + along.segments[s].rows.front(), along.axis);
  };
  std::vector<Lines::Bundle> bundles;
  std::size_t values = 0;
  for (int s = 0; s < count; ++s) {
    if (s == 0 || (values >= bundle_values * worker_count() && line(s) != line(s - 1))) {
      bundles.push_back({.begin = s});
      values = 0;
    }
    bundles.back().end = s + 1;
    values += along.segments[s].rows.size() * along.speed.size();
  }
  return bundles;
}

}  // namespace

Lines::Lines(const Mesh& mesh, const Subdomains& subdomains, const PhaseSpace::Species& species,
             const std::vector<Boundary>& boundaries, int along, bool local_steps)
    : axis(along) {
  const VelocityGrid& grid = species.grid;
  std::vector<double> widths(mesh.count(axis));
  for (std::size_t i = 0; i < widths.size(); ++i) {
    widths[i] = mesh.edges(axis)[i + 1] - mesh.edges(axis)[i];
  }
  const bool periodic =
      mesh.surfaces()[mesh.first_surface(axis, 0)].condition.type == BoundaryType::periodic;
  const double unit = local_steps ? cheapest_unit(widths, periodic) : std::ranges::min(widths);
  shortest_flight = unit / grid[axis].fastest();
  const std::vector<int> periods =
      local_steps ? periods_of(widths, unit, periodic) : std::vector(widths.size(), 1);
  longest_period = std::ranges::max(periods);
  const auto period_of = [&](int cell) { return periods[mesh.cells()[cell].index[axis]]; };

  // Ranks match their messages by order, so segments go by line on all of them.
  std::vector<int> cells(subdomains.count());
  std::iota(cells.begin(), cells.end(), subdomains.begin());
  std::ranges::stable_sort(cells, {}, [&](int cell) { return mesh.line(cell, axis); });
  std::vector<int> end_of_face(mesh.faces().size(), Mesh::none);
  const auto ends_at = [&](int cell, int side) {
    const int next = mesh.link(cell, axis, side).cell;
    return !subdomains.holds(next) || period_of(next) != period_of(cell);
  };
  const auto add_end = [&](int cell, int side) {
    End end{.face = mesh.link(cell, axis, side).face};
    const int number = static_cast<int>(ends.size());
    if (end.face != Mesh::none) {
      end_of_face[end.face] = number;
      const BoundaryType type = boundaries[end.face].condition().type;
      const bool image = type == BoundaryType::specular || type == BoundaryType::outflow;
      end.ghost_width = image ? mesh.width(cell, axis) : 0;
    }
    if (const int next = mesh.neighbour(cell, axis, side); next != Mesh::none) {
      end.rank = subdomains.owner(next);
      end.period = period_of(next);
      end.ghost_width = mesh.width(next, axis);
      if (end.face == Mesh::none && subdomains.holds(next)) end.partner = number + outward(side);
    }
    ends.push_back(end);
  };
  for (const int cell : cells) {
    if (ends_at(cell, 0)) {
      segments.push_back({.period = period_of(cell)});
      add_end(cell, 0);
    }
    segments.back().rows.push_back(cell - subdomains.begin());
    segments.back().widths.push_back(mesh.width(cell, axis));
    if (ends_at(cell, 1)) add_end(cell, 1);
  }
  for (End& end : ends) {
    if (end.face != Mesh::none && end.rank == subdomains.ranks().rank()) {
      end.partner = end_of_face[mesh.faces()[end.face].partner];
    }
  }

  for (int layer = 0; layer < species.layers; ++layer) {
    for (const double v : grid.velocities(axis)) {
      speed.push_back(std::abs(v));
      slowness.push_back(1 / std::max(std::abs(v), 1e-12 * grid[axis].fastest()));
    }
    for (const int side : {0, 1}) {
      std::array<int, 3> signs{};
      signs[axis] = outward(side);
      for (const NodeRun& run : grid.runs(signs, tile_nodes))
        toward[side].push_back({run.begin + layer * grid.size(), run.count});
    }
  }
  bundles = bundles_of(*this, mesh, subdomains);
}

void Lines::start(Tile& tile, NodeRun run, const double* before, const double* first) const {
  tile.count = run.count;
  tile.speed = &speed[run.begin];
  tile.slowness = &slowness[run.begin];
  for (int v = 0; v < run.count; ++v) tile.behind[v] = first[v] - before[v];
}

}  // namespace rarefy
