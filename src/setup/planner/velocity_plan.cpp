#include "setup/planner/velocity_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "base/fft/transform.hpp"
#include "setup/planner/targets.hpp"
#include "space/mesh/survey.hpp"

namespace rarefy {
namespace {

/// The box holds each stream out to this many of its own thermal speeds.
constexpr double stream_reach = 6.3;

bool varies(const Case& problem, int axis) {
  const std::vector<int> axes = varying_axes(problem);
  return std::find(axes.begin(), axes.end(), axis) != axes.end();
}

/// A reflection needs every node's mirror image to be a node.
bool needs_images(const Case& problem, int axis) {
  return varies(problem, axis) && reflects_along(problem, axis);
}

void plan_box(Case& problem, const Outlook& outlook, const Targets& targets) {
  VelocitySettings& grid = problem.velocity_grid;
  const double reach = outlook.diffusive ? targets.reach : targets.wave_reach;
  Vector centre{}, half_width{1, 1, 1};
  for (int a = 0; a < problem.gas.dimensions; ++a) {
    double low = outlook.states[0].velocity[a], high = low;
    for (const Macro& state : outlook.states) {
      const double spread = std::max(stream_reach, reach - 1.2) * std::sqrt(state.theta);
      low = std::min(low, state.velocity[a] - spread);
      high = std::max(high, state.velocity[a] + spread);
    }
    const bool at_rest = !varies(problem, a) && !moves_along(problem, a);
    centre[a] = needs_images(problem, a) || at_rest ? 0 : 0.5 * (low + high);
    if (grid.centre) centre[a] = (*grid.centre)[a];
    if (centre[a] != 0 && needs_images(problem, a)) {
      throw InputError(
          fmt::format("velocity_grid.centre: must be 0 along {}, since molecules reflect along it",
                      axis_names[a]));
    }
    half_width[a] = std::max({reach * outlook.hottest, high - centre[a], centre[a] - low});
  }
  grid.centre = centre;
  if (!grid.half_width) grid.half_width = half_width;
}

void plan_modes(Case& problem, const Outlook& outlook, const Targets& targets) {
  // Gas much colder than the rest is a small part of the flow, or only feeds a shock.
  const double contrast = outlook.hottest / outlook.coldest;
  double spacing = outlook.diffusive
                       ? targets.spacing * std::min(1.18, std::pow(contrast, 0.3))
                       : targets.wave_spacing * std::min(1.5, std::pow(contrast, 0.6));
  // Ripples from dense gas outweigh thin gas, unless the grid is fine.
  if (outlook.density_ratio > 100 && !problem.solve.steady)
    spacing = std::min(spacing, targets.wave_spacing);
  std::array<int, 3> modes{1, 1, 1};
  for (int a = 0; a < problem.gas.dimensions; ++a) {
    const double wanted = 2 * (*problem.velocity_grid.half_width)[a] / (spacing * outlook.coldest);
    modes[a] = *std::lower_bound(quick_sizes.begin(), quick_sizes.end() - 1, 0.98 * wanted);
  }
  problem.velocity_grid.modes = modes;
}

/// Each node carries its own copy of a jump, which makes a staircase unless collisions wear the
/// steps down or they lie within a few cells of each other.
double free_flight_gap(const Case& problem, const Outlook& outlook, const Targets& targets,
                       int axis) {
  const std::vector<double>& edges = problem.axes[axis].edges;
  const double cell = (edges.back() - edges.front()) / static_cast<double>(edges.size() - 1);
  const double surviving = std::exp(-0.9 * outlook.horizon / outlook.longest_time);
  return std::max(3 * cell / outlook.horizon, 15 * targets.error * outlook.coldest / surviving);
}

void plan_nodes(Case& problem, const Outlook& outlook, const Targets& targets) {
  VelocitySettings& grid = problem.velocity_grid;
  const std::vector<int> axes = varying_axes(problem);
  // Between distant collisions, molecules that graze the walls matter most.
  const bool rarefied = outlook.longest_time > 0.1 * outlook.horizon;
  if (!grid.crowded)
    grid.crowded = problem.solve.steady && axes.size() == 1 && rarefied && !problem.shock_mach;
  if (grid.nodes) return;
  std::array<int, 3> nodes{};
  for (const int a : axes) {
    const double extent = node_share * (*grid.half_width)[a];
    const double spacing = 2 * (*grid.half_width)[a] / (*grid.modes)[a];
    // Gauss nodes leave a widest gap of (pi / 2) extent / count; above 1.1 spacings it is unstable.
    const double stable = (*grid.crowded ? 1.8 : 1.4) * extent / spacing;
    double wanted = jumps_along(problem, a) ? stable * targets.node_surplus : 0;
    if (problem.solve.steady && axes.size() > 1 && rarefied) {
      wanted = stable * targets.node_surplus * (axes.size() == 2 ? 1.2 : 1);  // corners cast rays
    }
    const double gap =
        problem.solve.steady ? spacing : free_flight_gap(problem, outlook, targets, a);
    if (gap < spacing) {
      const double affordable = axes.size() == 1 ? targets.most_nodes : 2 * stable;
      wanted = std::max({wanted, stable, std::min(0.5 * pi * extent / gap, affordable)});
    }
    nodes[a] = std::min(static_cast<int>(std::ceil(wanted)), max_axis_nodes / 2);
  }
  grid.nodes = nodes;
}

void check_choices(Case& problem) {
  const VelocitySettings& grid = problem.velocity_grid;
  for (int a = 0; a < problem.gas.dimensions; ++a) {
    const int modes = (*grid.modes)[a], nodes = (*grid.nodes)[a];
    const int stable = static_cast<int>((*grid.crowded ? 0.9 : 0.7) * node_share * modes);
    if (nodes > 0 && nodes < stable && problem.collision.model == Operator::boltzmann) {
      problem.warnings.push_back(fmt::format(
          "{} nodes a side along {} are too few for {} modes, and may be unstable; raise "
          "velocity_grid.nodes to {}",
          nodes, axis_names[a], modes, stable + 1));
    }
    for (const State& state : states_of(problem)) {
      const double room = (*grid.half_width)[a] - std::abs(state.velocity[a] - (*grid.centre)[a]);
      if (problem.solve.method == Method::strang &&
          room < 4.5 * problem.gas.thermal_speed(state.temperature)) {
        problem.warnings.push_back(
            fmt::format("the velocity box is too small along {} for the case's own states; raise "
                        "velocity_grid.half_width",
                        axis_names[a]));
        break;
      }
    }
  }
}

}  // namespace

void plan_velocity(Case& problem, const Outlook& outlook) {
  const Targets targets = targets_of(problem.accuracy);
  plan_box(problem, outlook, targets);
  if (!problem.velocity_grid.modes) plan_modes(problem, outlook, targets);
  plan_nodes(problem, outlook, targets);
  check_choices(problem);
}

VelocityGrid velocity_grid_of(const Case& planned) {
  const VelocitySettings& grid = planned.velocity_grid;
  // Another result's fields may have none of this case's symmetries.
  bool symmetric = grid.symmetry && (!planned.start_from || planned.solve.steady);
  std::array<AxisShape, 3> shapes;
  for (int a = 0; a < planned.gas.dimensions; ++a) {
    shapes[a] = {(*grid.modes)[a],
                 (*grid.centre)[a],
                 (*grid.half_width)[a],
                 (*grid.nodes)[a],
                 *grid.crowded && (*grid.nodes)[a] > 0,
                 false};
    shapes[a].mirrored =
        symmetric && !varies(planned, a) && !moves_along(planned, a) && shapes[a].centre == 0;
  }
  for (const State& state : states_of(planned)) {
    const auto& temperatures = state.axis_temperatures;
    symmetric = symmetric && (!temperatures || (*temperatures)[1] == (*temperatures)[2]);
  }
  return VelocityGrid(shapes, symmetric && shapes[1].mirrored);
}

}  // namespace rarefy
