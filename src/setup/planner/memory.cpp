#include "setup/planner/memory.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "physics/collision/directions.hpp"
#include "physics/collision/levels.hpp"

namespace rarefy {
namespace {

/// The cells that are solved for, from the edges alone: the mesh itself may be too large to build.
double gas_cells(const Geometry& geometry) {
  const auto inside = [&](const Bounds& bounds) {
    double cells = 1;
    for (const int a : geometry.varying) {
      const std::vector<double>& edges = geometry.edges[a];
      const auto at = [&](double x) { return std::lower_bound(edges.begin(), edges.end() - 1, x); };
      cells *= static_cast<double>(at(bounds.ranges[a].to) - at(bounds.ranges[a].from));
    }
    return cells;
  };
  double largest_solid = 0;  // solids may overlap, so only one is sure to be saved
  for (const Surface& solid : geometry.solids) {
    largest_solid = std::max(largest_solid, inside(solid.bounds));
  }
  return inside({}) - largest_solid;
}

double filter_bytes(const CollisionPlan& collision, const VelocityGrid& grid, int threads) {
  if (collision.model != Operator::boltzmann) return 0;
  const double modes = 1.0 * grid[0].shape.modes * grid[1].shape.modes * grid[2].shape.modes;
  const int level = collision.directions > 0 ? collision.directions : adaptive_levels.back();
  const DirectionSet directions(
      grid.dimensions(), {level},
      {{grid[0].shape.mirrored, grid[1].shape.mirrored, grid[2].shape.mirrored}, grid.swap_yz()});
  const double arrays = 2.0 * directions.size() * collision.terms + 20 * threads;
  return arrays * modes * (collision.precision == Precision::float32 ? 4 : 8);
}

/// The factors of the steady solver's correction: blocks of about 10 moments at each of a cell's
/// points, and the fill of a nested dissection.
double correction_bytes(const Plan& plan, double cell_points, double one_copy) {
  if (!plan.solve.corrected) return 0;
  const std::size_t axes = plan.geometry.varying.size();
  const double cells = gas_cells(plan.geometry);
  const double fill = axes == 1 ? 3 : axes == 2 ? 2.5 * std::log2(cells + 1) : 8 * std::cbrt(cells);
  return std::min(8 * cells * fill * square((axes == 3 ? 14 : 10) * cell_points),
                  std::max(correction_room, one_copy));
}

}  // namespace

double memory_needed(const Plan& plan, int threads) {
  const VelocityGrid grid = plan.velocity.grid();
  const double cell_points = std::pow(plan.solve.order + 1, plan.geometry.varying.size());
  const double points = gas_cells(plan.geometry) * cell_points;
  // f; the steady solver's deferred source, faces and mixing; the cached Q(M, M).
  const double copies = (plan.solve.method == Method::sweep ? 2.8 : 1.2) +
                        (plan.collision.model == Operator::boltzmann ? 0.5 : 0);
  double rows = 1;
  for (const std::vector<double>& edges : plan.geometry.edges) {
    rows *= static_cast<double>(edges.size() - 1) * plan.output.subdivisions;
  }
  return 8 * grid.size() * (copies * points + 14 * threads) +
         filter_bytes(plan.collision, grid, threads) +
         correction_bytes(plan, cell_points, 8 * grid.size() * points) + 600 * (rows + points);
}

void require_memory(const Plan& plan, int threads, double bytes_available) {
  const double needed = memory_needed(plan, threads);
  if (needed <= bytes_available) return;
  throw InputError(fmt::format(
      "the case needs about {:.3g} GB of memory, and {:.3g} GB is available; lower `accuracy`, "
      "domain.x.cells (and y, z), velocity_grid.modes or velocity_grid.nodes, cut the domain at a "
      "specular plane of symmetry, or run on more machines with mpirun",
      needed / 1e9, bytes_available / 1e9));
}

}  // namespace rarefy
