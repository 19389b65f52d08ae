#include "setup/planner/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/core/errors.hpp"
#include "base/fft/transform.hpp"
#include "physics/collision/box_size.hpp"
#include "physics/collision/directions.hpp"
#include "physics/collision/levels.hpp"
#include "physics/collision/local_boxes.hpp"
#include "setup/plan/cell_counts.hpp"
#include "setup/plan/linear_sizes.hpp"

namespace rarefy {
namespace {

/// What MPI itself adds to a rank.
constexpr double launcher_bytes = 10e6;
/// A row's state and its text in the results; or a point's moments, and its part of the mesh. Ranks
/// share most of the latter.
constexpr double bytes_per_row = 600, repeated_of_point = 0.25;
/// The fullest rank has this many times its share of the samples, which crowd about bodies.
constexpr double crowding = 1.4;
/// Steady ranks divide the richer directions among them, so the fullest needs this share of the
/// local boxes' filters.
constexpr double rank_filters = 0.65;
/// The level that most points take, and how much narrower than its box their sharpest gas is.
constexpr int usual_level = 6;
constexpr double usual_contrast = 1.3;
/// An operator's tables of places and phases, and its loss filters, in arrays of its modes.
constexpr double table_arrays = 30;

/// The levels M that a run is expected to reach. Its points check them by doubling, and go on to
/// the highest where the gas is far from equilibrium, or the tolerance is small.
std::vector<int> expected_levels(const Plan& plan) {
  if (plan.collision.directions > 0) return {plan.collision.directions};
  const FlowScales& scales = plan.scales;
  int highest = predicted_level(plan.collision.tolerance, 0);
  if (highest > usual_level && (scales.fastest > scales.coldest || scales.dense()))
    highest = adaptive_levels.back();
  return {adaptive_levels.begin() + 1, std::ranges::upper_bound(adaptive_levels, highest)};
}

double filter_bytes(const Plan& plan, const VelocityGrid& grid, int threads) {
  const CollisionPlan& collision = plan.collision;
  if (collision.model != Operator::boltzmann) return 0;
  const bool local = collision.boxes.local;
  DirectionSymmetry symmetry = symmetry_of(grid);
  double modes = 1.0 * grid[0].shape.modes * grid[1].shape.modes * grid[2].shape.modes;
  const double heating = square(plan.scales.hottest / plan.scales.coldest);
  if (local) {
    // Directions that are images share their filters, and streams that differ need larger boxes.
    if (grid.dimensions() == 3) symmetry = {{false, true, true}, true, false, symmetry.rings};
    const int least = box_modes(collision.boxes, 1);
    const int most = box_modes(collision.boxes, std::min(heating, usual_contrast));
    modes = 0;
    for (const int size : quick_sizes)
      modes += size >= least && size <= most ? std::pow(size, grid.dimensions()) : 0;
  }
  // Local boxes keep the Maxwellian's transforms beside the filters.
  const DirectionSet directions(grid.dimensions(), expected_levels(plan), symmetry);
  const double arrays =
      (local ? 4.0 : 2.0) * directions.size() * collision.terms + table_arrays + 20 * threads;
  double rungs = 0;
  for (const Species& one : plan.gas.species())
    rungs += local && one.gas.has_potential() ? 2 + std::log(heating) / std::log(rung_heating) : 1;
  return rungs * arrays * modes * (collision.precision == Precision::float32 ? 4 : 8);
}

/// The run chooses its samples by the flow. Thick cells mostly need two along an axis, and thin
/// ones have `thin` each.
double samples_along(const Plan& plan, int axis, double thin) {
  const std::vector<double>& edges = plan.geometry.edges[axis];
  double samples = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const double paths = (edges[i] - edges[i - 1]) / plan.scales.shortest_path;
    samples += paths > 1 ? 2 : paths > 0.2 || plan.geometry.mapped() ? 1 : thin;
  }
  return samples / ((plan.solve.order + 1) * static_cast<double>(edges.size() - 1));
}

/// The share of the points at which f is kept. Thin cells share samples only within a layer.
double kept_share(const Plan& plan) {
  if (!plan.collision.sampled || !leaves_remainder(plan.collision.model))
    return sampled_share(plan);
  double share = 1;
  for (const int a : plan.geometry.varying) share *= samples_along(plan, a, 0.75);
  return share;
}

/// What sweeps keep of each component at a point, beside f: the gain; the moments, in parts and in
/// the vectors of the iteration; and pairs of those in single precision to mix.
double sweeping_bytes(const Plan& plan, const VelocityGrid& grid, double points,
                      double returning_points) {
  constexpr double vectors = 14, usual_history = 12;
  const auto [x, y, z] = grid.counts();
  const double parts = plan.geometry.mapped() ? 0 : std::min(16.0, grid.size() / 300.0);
  const double length = moment_count * points + returning_points * grid.size() / 2;
  return 8 *
         (points * (x + y + z + moment_count * (parts + 2)) + length * (usual_history + vectors));
}

}  // namespace

int working_ranks(const Plan& plan, int ranks) {
  return static_cast<int>(std::min<double>(ranks, tile_count(plan.geometry)));
}

double sampled_share(const Plan& plan) {
  if (!plan.collision.sampled) return 1;
  if (!leaves_remainder(plan.collision.model)) return 0;
  double share = 1;
  for (const int a : plan.geometry.varying) share *= samples_along(plan, a, 0.5);
  return share;
}

double memory_needed(const Plan& plan, int threads, int ranks) {
  if (plan.linear) return linear_memory(plan, threads);
  const Geometry& geometry = plan.geometry;
  const VelocityGrid grid = plan.velocity.grid();
  const bool sweeps = plan.solve.method != Method::strang;
  const double components = plan.gas.components(), row_bytes = 8 * components * grid.size();
  const double cell_points = std::pow(plan.solve.order + 1, geometry.varying.size());
  const double face_points = cell_points / (plan.solve.order + 1);
  const double points = cell_count(geometry) * cell_points;
  const FaceCounts faces = boundary_faces(geometry);

  const double tiles = tile_count(geometry), layer_faces = faces.in_layer;
  const double share = std::ceil(tiles / ranks) / tiles;
  // The boundaries of one side lie on fewer ranks.
  const auto axes = static_cast<double>(std::max<std::size_t>(geometry.varying.size(), 1));
  const double face_share = geometry.tiled ? std::pow(share, 1 - 1 / axes) : share;
  // f; the steady solver's deferred source; the cached Q(M, M); one more while a march redraws its
  // slabs. Implicit steps add their starting f, five stages' rates, and two values of Q - Q_model.
  const bool shared = working_ranks(plan, ranks) > 1;
  const double kept = (sweeps ? 2 : 1) + (plan.solve.method == Method::implicit ? 8 : 0) +
                      (plan.collision.model == Operator::boltzmann ? 0.5 : 0) +
                      (shared && !sweeps ? 1 : 0);
  // Mapped cells are swept with all of f at hand, and ranks trade its rows for columns.
  const double swept =
      sweeps && geometry.mapped() ? (plan.collision.sampled ? 1 : 0) + (shared ? 2 : 0) : 0;
  const double copies =
      kept_share(plan) * kept * (plan.collision.sampled ? std::min(crowding, 1 / share) : 1) +
      swept;
  // The sweeps keep a distribution at each boundary point, or beyond one dimension of flat boxes at
  // those that return one, and a few blocks of one on the cuts between ranks. Marching
  // keeps three at each end of a line of cells, along the axis that has the most ends.
  const bool streams = geometry.varying.size() > 1 && !geometry.mapped();
  const double kept_faces = streams ? faces.returning + faces.swept : faces.all;
  const double own_faces =
      sweeps ? (face_share * (kept_faces + (shared ? layer_faces / 2 : 0))) * face_points
             : 3 * std::max(2 * layer_faces, share * faces.all / axes);
  constexpr double rows_per_thread = 14;
  const double own = row_bytes * (copies * share * points + own_faces + rows_per_thread * threads);

  double rows = 1;
  for (int a = 0; a < geometry.dimensions(); ++a) {
    rows *= static_cast<double>(geometry.edges[a].size() - 1) * plan.output.subdivisions;
  }
  if (geometry.cells) rows *= drawn_cell_count(geometry);
  const CorrectionBytes correction = correction_bytes(plan);
  const double iterated =
      sweeps ? components * sweeping_bytes(plan, grid, share * points,
                                           face_share * faces.returning * face_points)
             : 0;
  const bool divided = plan.solve.method == Method::sweep && plan.collision.boxes.local;
  const double filters =
      filter_bytes(plan, grid, threads) * (divided ? std::lerp(rank_filters, 1.0, share) : 1);
  const double repeated =
      program_bytes + (ranks > 1 ? launcher_bytes : 0) +
      bytes_per_row * components * (rows + points * std::lerp(share, 1.0, repeated_of_point)) +
      filters + correction.repeated;
  return own + iterated + share * correction.shared + repeated;
}

void require_memory(const Plan& plan, int threads, double bytes_for_each, int ranks) {
  const double needed = memory_needed(plan, threads, ranks);
  if (needed <= bytes_for_each) return;
  const bool more_would_fit =
      memory_needed(plan, threads, std::numeric_limits<int>::max()) <= bytes_for_each;
  throw InputError(fmt::format(
      "the case needs about {:.3g} GB of memory{}, and {:.3g} GB is available; lower `accuracy`, "
      "{}, velocity_grid.modes or velocity_grid.nodes, cut the domain at a "
      "specular plane of symmetry, or {}",
      needed / 1e9, ranks > 1 ? fmt::format(" on each of {} ranks", ranks) : "",
      bytes_for_each / 1e9,
      plan.geometry.cells ? "the number of cells, solve.order" : "domain.x.cells (and y, z)",
      more_would_fit ? "run on more machines with mpirun"
      : ranks > 1    ? "put fewer ranks on each machine, with more threads in each"
                     : "use a machine with more memory"));
}

}  // namespace rarefy
