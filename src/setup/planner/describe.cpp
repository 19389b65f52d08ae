#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "physics/collision/directions.hpp"
#include "physics/collision/levels.hpp"
#include "setup/planner/outlook.hpp"
#include "setup/planner/plan.hpp"
#include "setup/planner/targets.hpp"
#include "setup/planner/velocity_plan.hpp"
#include "space/mesh/survey.hpp"

namespace rarefy {
namespace {

/// The cells that are solved for, from the edges alone: the mesh itself may be too large to build.
double gas_cells(const Case& planned) {
  const std::vector<int> axes = varying_axes(planned);
  const auto inside = [&](const Box& box) {
    double cells = 1;
    for (const int a : axes) {
      const std::vector<double>& edges = planned.axes[a].edges;
      const Range range = box[a].value_or(planned.axes[a].range);
      const auto at = [&](double x) { return std::lower_bound(edges.begin(), edges.end() - 1, x); };
      cells *= static_cast<double>(at(range.to) - at(range.from));
    }
    return cells;
  };
  double largest_solid = 0;  // solids may overlap, so only one is sure to be saved
  for (const Solid& solid : planned.solids)
    largest_solid = std::max(largest_solid, inside(solid.box));
  return inside({}) - largest_solid;
}

double filter_bytes(const Case& planned, const VelocityGrid& grid, int threads) {
  if (planned.collision.model != Operator::boltzmann) return 0;
  const double modes = 1.0 * grid[0].shape.modes * grid[1].shape.modes * grid[2].shape.modes;
  const int level = planned.collision.directions.value_or(adaptive_levels.back());
  const DirectionSet directions(
      grid.dimensions(), {level},
      {{grid[0].shape.mirrored, grid[1].shape.mirrored, grid[2].shape.mirrored}, grid.swap_yz()});
  const double arrays =
      2.0 * directions.size() * planned.collision.terms.value_or(1) + 20 * threads;
  return arrays * modes * (planned.collision.precision == Precision::single ? 4 : 8);
}

/// The factors of the steady solver's correction: blocks of about 10 moments at each of a cell's
/// points, and the fill of a nested dissection.
double correction_bytes(const Case& planned, double cell_points, double one_copy) {
  if (!outlook_of(planned).needs_correction) return 0;
  const std::size_t axes = varying_axes(planned).size();
  const double cells = gas_cells(planned);
  const double fill = axes == 1 ? 3 : axes == 2 ? 2.5 * std::log2(cells + 1) : 8 * std::cbrt(cells);
  return std::min(8 * cells * fill * square((axes == 3 ? 14 : 10) * cell_points),
                  std::max(correction_room, one_copy));
}

std::string span_text(double low, double high) {
  const std::string first = fmt::format("{:.4g}", low), second = fmt::format("{:.4g}", high);
  return first == second ? first : first + " to " + second;
}

std::string flow_line(const Case& planned) {
  std::vector<double> knudsen;
  double mach = 0, temperature = 0;
  const auto see_speed = [&](const Vector& u) {
    mach = std::max(mach, std::sqrt(dot(u, u)) / planned.gas.sound_speed(temperature));
  };
  for (const State& state : states_of(planned)) {
    temperature = state.temperature;
    knudsen.push_back(planned.gas.mean_free_path(state.number_density, temperature) /
                      planned.reference_length);
    see_speed(state.velocity);
  }
  for (const Wall* wall : walls_of(planned)) {
    temperature = wall->temperature.values[0];
    std::for_each(wall->velocity.values.begin(), wall->velocity.values.end(), see_speed);
    if (wall->oscillation) see_speed(wall->oscillation->amplitude);
  }
  const auto [low, high] = std::minmax_element(knudsen.begin(), knudsen.end());
  return fmt::format("Knudsen number: {}; largest Mach number: {:.4g}", span_text(*low, *high),
                     mach);
}

std::string mesh_line(const Case& planned, int axis) {
  const std::vector<double>& edges = planned.axes[axis].edges;
  std::vector<double> widths;
  for (std::size_t i = 1; i < edges.size(); ++i) widths.push_back(edges[i] - edges[i - 1]);
  const auto [low, high] = std::minmax_element(widths.begin(), widths.end());
  const std::vector<int> varying = varying_axes(planned);
  return fmt::format("mesh in {}: {} cells, {} wide{}", axis_names[axis], widths.size(),
                     span_text(*low, *high),
                     std::count(varying.begin(), varying.end(), axis) > 0
                         ? ""
                         : "; nothing varies along it, so one cell is solved");
}

std::string velocity_line(const VelocityGrid& grid, int axis) {
  const AxisShape& shape = grid[axis].shape;
  return fmt::format(
      "velocity grid in {}: {} modes on {:.4g} +- {:.4g}{}{}", axis_names[axis], shape.modes,
      shape.centre, shape.half_width,
      shape.side_nodes > 0 ? fmt::format("; {} half-range nodes a side", shape.side_nodes) : "",
      shape.mirrored ? "; mirrored, so half is stored" : "");
}

}  // namespace

double memory_needed(const Case& planned, int threads) {
  const VelocityGrid grid = velocity_grid_of(planned);
  const bool sweeps = planned.solve.method == Method::sweep;
  const double side = sweeps ? planned.solve.order.value_or(1) + 1 : 1;
  const double cell_points = std::pow(side, varying_axes(planned).size());
  const double points = gas_cells(planned) * cell_points;
  // f; the steady solver's deferred source, faces and mixing; the cached Q(M, M).
  const double copies =
      (sweeps ? 2.8 : 1.2) + (planned.collision.model == Operator::boltzmann ? 0.5 : 0);
  double rows = 1;
  for (const DomainAxis& axis : planned.axes) {
    rows *= static_cast<double>(axis.edges.size() - 1) * planned.output.subdivisions.value_or(1);
  }
  return 8 * grid.size() * (copies * points + 14 * threads) + filter_bytes(planned, grid, threads) +
         correction_bytes(planned, cell_points, 8 * grid.size() * points) + 600 * (rows + points);
}

void require_memory(const Case& planned, int threads, double bytes_available) {
  const double needed = memory_needed(planned, threads);
  if (needed <= bytes_available) return;
  throw InputError(fmt::format(
      "the case needs about {:.3g} GB of memory, and {:.3g} GB is available; lower `accuracy`, "
      "domain.x.cells (and y, z), velocity_grid.modes or velocity_grid.nodes, cut the domain at a "
      "specular plane of symmetry, or run on more machines with mpirun",
      needed / 1e9, bytes_available / 1e9));
}

std::vector<std::string> describe_plan(const Case& planned) {
  std::vector<std::string> lines{flow_line(planned)};
  const Outlook outlook = outlook_of(planned);
  const double kelvin = planned.gas.mass / planned.gas.boltzmann;
  lines.push_back("expected temperatures: " +
                  span_text(kelvin * square(outlook.coldest), kelvin * square(outlook.hottest)));
  for (int a = 0; a < planned.dimensions(); ++a) lines.push_back(mesh_line(planned, a));
  const VelocityGrid grid = velocity_grid_of(planned);
  for (int a = 0; a < grid.dimensions(); ++a) lines.push_back(velocity_line(grid, a));
  const SolveSettings& solve = planned.solve;
  if (solve.method == Method::sweep) {
    lines.push_back(
        fmt::format("solver: steady sweeps on cells of order {}, to a tolerance of {:g}",
                    solve.order.value_or(1), solve.tolerance.value_or(0)));
  } else {
    const double dt = solve.time_step.value_or(0);
    lines.push_back(fmt::format(
        "solver: Strang splitting with a time step of {:.4g}, {}", dt,
        solve.end_time ? fmt::format("{:.0f} steps", std::ceil(*solve.end_time / dt - 1e-9))
                       : "until steady"));
  }
  return lines;
}

}  // namespace rarefy
