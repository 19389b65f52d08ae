#include "setup/plan/correction_levels.hpp"

#include <algorithm>
#include <cmath>

#include "setup/plan/cell_counts.hpp"

namespace rarefy {
namespace {

/// Factors of up to this many bytes are quicker than the multigrid's cycles.
constexpr double quick_factors = 1e8;
/// Those of the coarsest level, which every rank repeats, take this share of the finest level's
/// bytes, within a range. A long ladder of levels needs a strong foot, and so does the slowly
/// fading flow of a linear problem.
constexpr double coarsest_share = 0.1;
constexpr Range coarsest_factors{5e6, 2e7};
/// Each level has at most this share of the cells of the one before.
constexpr double coarsening = 0.5;
/// Neither relaxation nor a lower degree removes an error that varies along cells this many times
/// as long as they are wide, so those are merged first.
constexpr double longest_cells = 30;

/// The unknowns of a point: the moments that symmetry usually leaves.
double point_unknowns(const Plan& plan) {
  return (plan.geometry.varying.size() == 3 ? 14 : 10) * plan.gas.components();
}

double cell_points(const CorrectionLevel& level) {
  return std::pow(level.order + 1, level.geometry.varying.size());
}

/// Of a RelaxedLevel: each cell's inverse and its points' fluxes in single precision, and its own
/// equations in double.
double relaxed_bytes(const Plan& plan, const CorrectionLevel& level) {
  const auto axes = static_cast<double>(level.geometry.varying.size());
  const double points = cell_points(level), block = square(point_unknowns(plan));
  return cell_count(level.geometry) * points * block *
         (4 * points + (4 * 2 * axes + 8 * axes * level.order) / plan.gas.components() + 8);
}

/// Leaves out of ascending edges those between cells that are together no wider than `widest`.
/// The narrowest go first, so a graded mesh becomes more even.
std::vector<double> merged_edges(std::vector<double> edges, const std::vector<double>& held,
                                 double widest) {
  while (true) {
    std::size_t best = 0;
    const auto width = [&](std::size_t i) { return edges[i + 1] - edges[i - 1]; };
    for (std::size_t i = 1; i + 1 < edges.size(); ++i) {
      // Of equal cells the first, so that they pair off.
      const bool narrower = width(i) <= (best == 0 ? widest : width(best) * (1 - 1e-9));
      if (narrower && !std::ranges::binary_search(held, edges[i])) best = i;
    }
    if (best == 0) return edges;
    edges.erase(edges.begin() + static_cast<std::ptrdiff_t>(best));
  }
}

Geometry merged(Geometry geometry, double widest) {
  if (geometry.cells) return geometry;
  for (const int a : geometry.varying) {
    geometry.edges[a] = merged_edges(geometry.edges[a], held_edges(geometry, a), widest);
    for (const int side : {0, 1}) {
      std::vector<double>& layers = geometry.beyond[side_index(a, side)];
      layers.insert(layers.begin(), 0);
      layers = merged_edges(layers, {}, widest);
      layers.erase(layers.begin());
    }
  }
  return geometry;
}

/// The greatest length of a box over its width.
double elongation(const Geometry& drawn) {
  if (drawn.cells) return 1;
  const Geometry geometry = with_exterior(drawn);
  std::array<Range, 3> widths;
  for (const int a : geometry.varying) {
    const std::vector<double>& edges = geometry.edges[a];
    widths[a] = {unbounded, 0};
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double width = edges[i] - edges[i - 1];
      widths[a] = {std::min(widths[a].from, width), std::max(widths[a].to, width)};
    }
  }
  double most = 1;
  for (const int a : geometry.varying) {
    for (const int b : geometry.varying)
      most = std::max(most, a == b ? 1 : widths[a].to / widths[b].from);
  }
  return most;
}

}  // namespace

// The fill of a nested dissection, of cells or, as MomentSystem chooses, of faces.
double factor_bytes(const Plan& plan, const CorrectionLevel& level) {
  const std::size_t axes = level.geometry.varying.size();
  const double cells = cell_count(level.geometry);
  const double fill = axes == 1 ? 3 : axes == 2 ? 2.6 * std::log2(cells + 1) : 8 * std::cbrt(cells);
  const double cell = point_unknowns(plan) * cell_points(level), side = level.order + 1;
  if (axes == 1 || side < 3) return 8 * cells * fill * square(cell);
  const double face = 2 * cell / side, count = static_cast<double>(axes);
  return 8 * cells * (square(cell) + 4 * count * cell * face + count * fill * square(face));
}

std::vector<CorrectionLevel> correction_levels(const Plan& plan) {
  CorrectionLevel level{plan.geometry, plan.solve.order};
  if (plan.geometry.varying.size() < 2 || factor_bytes(plan, level) <= quick_factors) return {};
  // Sweeps remove by themselves all detail finer than a free path.
  double widest = plan.scales.shortest_path;
  level.geometry = merged(plan.geometry, widest);
  std::vector<CorrectionLevel> levels{level};
  const double fewest = cell_count(merged(level.geometry, unbounded));
  const double coarsest = plan.linear ? coarsest_factors.to
                                      : std::clamp(coarsest_share * relaxed_bytes(plan, level),
                                                   coarsest_factors.from, coarsest_factors.to);
  while (level.order > 0 && factor_bytes(plan, level) > coarsest) {
    const double wanted = coarsening * cell_count(level.geometry);
    if ((level.order > 1 && elongation(level.geometry) < longest_cells) || wanted < fewest) {
      level.order = level.order > 1 ? 1 : 0;
    } else {
      const Geometry finer = level.geometry;
      while (cell_count(level.geometry) > wanted) level.geometry = merged(finer, widest *= 1.5);
    }
    levels.push_back(level);
  }
  return levels;
}

CorrectionBytes correction_bytes(const Plan& plan) {
  if (!plan.solve.corrected) return {};
  const CorrectionLevel own{plan.geometry, plan.solve.order};
  const std::vector<CorrectionLevel> levels = correction_levels(plan);
  // Each of the plan's points keeps the slopes of its gain.
  CorrectionBytes bytes{
      .repeated = factor_bytes(plan, levels.empty() ? own : levels.back()),
      .shared = 8 * cell_count(plan.geometry) * cell_points(own) * square(point_unknowns(plan))};
  for (std::size_t i = 0; i + 1 < levels.size(); ++i)
    bytes.shared += relaxed_bytes(plan, levels[i]);
  return bytes;
}

}  // namespace rarefy
