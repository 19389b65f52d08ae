#include "solvers/march/transport.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "solvers/march/cell_step.hpp"

namespace rarefy {

Transport::Transport(const Mesh& mesh, const Slabs& slabs, const MomentBasis& basis,
                     std::vector<Boundary>& boundaries, double longest_step)
    : mesh_(mesh),
      slabs_(slabs),
      basis_(basis),
      boundaries_(boundaries),
      longest_step_(longest_step) {
  std::size_t ends = 0;
  for (const int axis : mesh.axes()) {
    directions_.push_back(lay_out(axis));
    ends = std::max(ends, directions_.back().ends.size());
  }
  const std::size_t nodes = basis.grid().size();
  ghosts_ = Distribution("transport::ghosts", ends, nodes);
  faces_ = Distribution("transport::faces", ends, nodes);
  outbox_ = Distribution(Kokkos::view_alloc(Kokkos::WithoutInitializing, "transport::outbox"), ends,
                         nodes);
  scratch_ = Distribution("transport::scratch", tokens_.size(), 2 * nodes);
}

Transport::Direction Transport::lay_out(int axis) const {
  Direction along{.axis = axis};
  // Ranks match their messages by order, so segments go by line on all of them.
  std::vector<int> cells(slabs_.count());
  std::iota(cells.begin(), cells.end(), slabs_.begin());
  std::stable_sort(cells.begin(), cells.end(),
                   [&](int a, int b) { return mesh_.line(a, axis) < mesh_.line(b, axis); });
  std::vector<int> end_of_face(mesh_.faces().size(), -1);
  const auto add_end = [&](int cell, int side) {
    End end;
    end.face = mesh_.link(cell, axis, side).face;
    if (end.face != Mesh::none) {
      end_of_face[end.face] = static_cast<int>(along.ends.size());
      const BoundaryType type = boundaries_[end.face].condition().type;
      const bool image = type == BoundaryType::specular || type == BoundaryType::outflow;
      end.ghost_width = image ? mesh_.width(cell, axis) : 0;
    }
    if (const int next = mesh_.neighbour(cell, axis, side); next != Mesh::none) {
      end.rank = slabs_.owner(next);
      end.ghost_width = mesh_.width(next, axis);
    }
    along.ends.push_back(end);
  };
  for (const int cell : cells) {
    if (!slabs_.holds(mesh_.link(cell, axis, 0).cell)) {
      along.segments.emplace_back();
      add_end(cell, 0);
    }
    along.segments.back().rows.push_back(cell - slabs_.begin());
    along.segments.back().widths.push_back(mesh_.width(cell, axis));
    if (!slabs_.holds(mesh_.link(cell, axis, 1).cell)) add_end(cell, 1);
  }
  for (End& end : along.ends) {
    if (end.rank == slabs_.ranks().rank())
      end.partner = end_of_face[mesh_.faces()[end.face].partner];
  }

  for (const double v : basis_.grid().velocities(axis)) {
    along.speed.push_back(std::abs(v));
    along.slowness.push_back(1 / std::max(std::abs(v), 1e-12 * basis_.frame().speed));
  }
  for (const int side : {0, 1}) {
    std::array<int, 3> signs{};
    signs[axis] = outward(side);
    along.toward[side] = basis_.grid().runs(signs, tile_nodes);
  }
  return along;
}

void Transport::Direction::start(Tile& tile, NodeRun run, const double* before,
                                 const double* first) const {
  tile.count = run.count;
  tile.speed = &speed[run.begin];
  tile.slowness = &slowness[run.begin];
  for (int v = 0; v < run.count; ++v) tile.behind[v] = first[v] - before[v];
}

void Transport::advance(const Distribution& f, double time, double dt, bool reversed,
                        const MomentField& crossed) {
  const int axes = static_cast<int>(directions_.size());
  if (axes == 0) return;
  const int steps = std::max(1, static_cast<int>(std::ceil(dt / longest_step_ * (1 - 1e-12))));
  const double part = dt / steps;
  for (int step = 0; step < steps; ++step) {
    const bool backward = reversed ? (steps - step) % 2 == 1 : step % 2 == 1;
    for (int turn = 0; turn < axes; ++turn) {
      const Direction& along = directions_[backward ? axes - 1 - turn : turn];
      prepare_ends(along, f, time + step * part, part);
      add_face_moments(along, part, crossed);
      update(along, f, part);
    }
  }
}

void Transport::measure(const Distribution& f, double time, const MomentField& faces) {
  std::fill(faces.begin(), faces.end(), MomentVector{});
  for (const Direction& along : directions_) {
    prepare_ends(along, f, time, 1e-12 * longest_step_);
    add_face_moments(along, 1, faces);
  }
}

void Transport::add_face_moments(const Direction& along, double weight,
                                 const MomentField& sums) const {
  const auto add = [&](int end) {
    const int face = along.ends[end].face;
    if (face < 0) return;
    const MomentVector m = basis_.of(&faces_(end, 0));
    for (int i = 0; i < moment_count; ++i) sums[face][i] += weight * m[i];
  };
  Kokkos::parallel_for("transport::tally", EvenRange(0, static_cast<int>(along.ends.size())), add);
}

// Each tile of nodes marches downstream, from what enters the segment.
void Transport::update(const Direction& along, const Distribution& f, double dt) const {
  const int downward = static_cast<int>(along.toward[0].size());
  const int tiles = downward + static_cast<int>(along.toward[1].size());
  const auto march = [&](int task) {
    const int side = task % tiles < downward ? 0 : 1, s = task / tiles;
    const NodeRun run = along.toward[side][task % tiles - side * downward];
    const int exit = 2 * s + side, entry = exit ^ 1, begin = run.begin, count = run.count;
    const Segment& segment = along.segments[s];
    const int n = static_cast<int>(segment.rows.size());
    const auto row = [&](int i) {
      return i < 0 ? &ghosts_(entry, begin) : &f(segment.rows[side == 1 ? i : n - 1 - i], begin);
    };
    const auto width = [&](int i) {
      return i < 0 ? along.ends[entry].ghost_width : segment.widths[side == 1 ? i : n - 1 - i];
    };
    Tile tile;
    along.start(tile, run, row(-1), row(0));
    std::copy_n(&faces_(entry, begin), count, tile.face);
    for (int i = 0; i + 1 < n; ++i)
      CellStep(width(i - 1), width(i), width(i + 1), dt)(tile, row(i), row(i + 1));
    CellStep(width(n - 2), width(n - 1), along.ends[exit].ghost_width, dt)(tile, row(n - 1),
                                                                           &ghosts_(exit, begin));
  };
  const int tasks = tiles * static_cast<int>(along.segments.size());
  Kokkos::parallel_for("transport::update", EvenRange(0, tasks), march);
}

}  // namespace rarefy
