#include "app/control/variants.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/fft/transform.hpp"
#include "setup/planner/cell_plan.hpp"
#include "setup/planner/edges.hpp"
#include "space/meshing/exterior.hpp"

namespace rarefy {
namespace {

/// A model needs nodes this many thermal speeds apart, and out to that many.
constexpr double model_spacing = 1.2, model_reach = 5;
/// About an axis it starts with this share of Q's rings and axial nodes.
constexpr double polar_share = 0.55;
/// But with no fewer of either than this, on which a Maxwellian has its viscosity to 0.1%.
constexpr double fewest_model_nodes = 10;
/// A trial's iteration leaves this share of the accuracy's error.
constexpr double trial_tolerance = 0.1;
/// The tolerance bounds the error at every point, and trials are compared in the mean. Beyond one
/// dimension the first lies at a corner, and is at least this many times the second.
constexpr double peak_over_mean_error = 3;
constexpr int most_trial_iterations = 40;
/// A force draws out a tail if it adds this many thermal speeds between collisions.
constexpr double tail_gain = 0.2, tail_growth = 1.25;
constexpr int most_tail_modes = 88;
/// About the step from one accuracy to the next.
constexpr double box_widening = 1.15, mode_growth = 1.35, direction_tightening = 2.5;

/// Every trial on an unstructured mesh has as many rows along a cell, so that they coincide.
constexpr int unstructured_rows = 3;
constexpr int most_angles = 64;

int even_above(double count) { return 2 * static_cast<int>(std::ceil(count / 2 - 1e-9)); }

bool varies(const Plan& plan, int axis) {
  return std::ranges::count(plan.geometry.varying, axis) > 0;
}

/// The Gauss-Hermite nodes that serve a model along an axis, or 0 if the gas varies too much.
int hermite_nodes(const AxisShape& shape, const FlowScales& scales) {
  const double heating = square(scales.hottest / scales.coldest);
  if (shape.radial || heating > 2) return 0;
  if (shape.mirrored) return heating < 1.2 ? 4 : 6;
  return scales.fastest + std::abs(shape.centre) < 0.5 * scales.coldest ? 6 : 0;
}

/// The fewest stretched nodes that serve a model along a mirrored axis. Beyond the knee their gaps
/// grow with the speed, so each temperature has as many.
void thin_out(AxisShape& shape, const FlowScales& scales) {
  constexpr double knee_speeds = 2.2, thinned_reach = 4.5;
  const double knee = knee_speeds * scales.coldest, half_width = thinned_reach * scales.hottest;
  const int modes =
      even_above(2 * knee * std::asinh(half_width / knee) / (model_spacing * scales.coldest));
  if (modes < shape.modes)
    shape = {.modes = modes, .half_width = half_width, .stretch = half_width / knee};
}

/// The places in `edges` that no change of the mesh may move.
std::vector<std::size_t> fixed_places(const Plan& plan, int axis) {
  const std::vector<double>& edges = plan.geometry.edges[axis];
  std::vector<Bounds> jumps;
  // Many regions stand for a smooth field, not for jumps.
  if (!plan.solve.steady && 8 * plan.initial.size() <= std::max<std::size_t>(edges.size(), 24)) {
    for (const InitialRegion& region : plan.initial) jumps.push_back(region.bounds);
  }
  std::vector<std::size_t> places;
  for (const double x : held_edges(plan.geometry, axis, jumps))
    places.push_back(std::ranges::lower_bound(edges, x) - edges.begin());
  return places;
}

}  // namespace

bool force_traps(const Plan& plan) {
  return least_model_rate(plan) * plan.scales.longest_time > tail_gain;
}

double model_share(const Plan& plan) {
  if (!plan.geometry.axisymmetric || plan.geometry.varying.size() < 2) return 1;
  const int fewest = std::min(plan.velocity.axes[0].side_nodes, plan.velocity.axes[1].side_nodes);
  return std::clamp(fewest_model_nodes / std::max(fewest, 1), polar_share, 1.0);
}

Plan with_speeds(Plan plan, double share) {
  for (AxisShape& shape : plan.velocity.axes)
    shape.side_nodes = static_cast<int>(std::ceil(share * shape.side_nodes - 1e-9));
  return plan;
}

Plan own_trial_of(Plan plan) {
  if (plan.solve.method == Method::strang)
    plan.solve.time_step = std::min(plan.solve.time_step, plan.output.every);
  plan.output = {.subdivisions = plan.geometry.cells ? unstructured_rows : plan.solve.order + 1};
  if (plan.geometry.dimensions() == 0) return plan;
  if (plan.solve.steady) plan.solve.tolerance = trial_tolerance * plan.accuracy.error;
  if (plan.collision.sampled) {
    plan.solve.imbalance = plan.solve.tolerance;
    plan.solve.tolerance *= peak_over_mean_error;
  }
  if (plan.solve.method == Method::sweep)
    plan.solve.max_iterations = force_traps(plan) ? most_forced_iterations : most_trial_iterations;
  return plan;
}

Plan trial_of(Plan plan, Operator model) {
  plan = own_trial_of(std::move(plan));
  if (plan.geometry.dimensions() == 0) {  // where a model's step would be exact
    plan.collision.precision = Precision::float32;
    plan.collision.directions = std::min(plan.collision.directions, 8);
    return plan;
  }
  plan.collision.model = model;
  const FlowScales& scales = plan.scales;
  for (int a = 0; a < plan.gas.dimensions(); ++a) {
    AxisShape& shape = plan.velocity.axes[a];
    if (varies(plan, a) || shape.side_nodes > 0 || plan.acceleration[a] != 0) continue;
    if (shape.stretch > 0 && (plan.geometry.varying.size() < 2 || !shape.mirrored)) continue;
    const double drift = shape.mirrored ? 0 : scales.fastest + std::abs(shape.centre);
    const double half_width = std::min(shape.half_width, drift + model_reach * scales.hottest);
    const int modes = even_above(2 * half_width / (model_spacing * scales.coldest));
    if (const int few = hermite_nodes(shape, scales); few > 0) {
      shape.hermite = true;
      shape.stretch = 0;
      shape.modes = few;
      shape.half_width = few * std::sqrt(scales.coldest * scales.hottest) / 2;
      continue;
    }
    if (shape.stretch > 0) {
      thin_out(shape, scales);
      continue;
    }
    if (modes >= shape.modes) continue;
    shape.modes = modes;
    shape.half_width = half_width;
  }
  plan.velocity.swap_yz = plan.velocity.swap_yz && plan.velocity.axes[1] == plan.velocity.axes[2];
  return plan;
}

Plan scaled(Plan plan, double factor) {
  if (plan.geometry.cells) {
    if (factor < 1) split_cells({}, plan);
    return plan;
  }
  for (const int a : plan.geometry.varying) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    const std::vector<std::size_t> fixed = fixed_places(plan, a);
    std::vector<double> result{edges.front()};
    for (std::size_t k = 1; k < fixed.size(); ++k) {
      const auto from = static_cast<double>(fixed[k - 1]), to = static_cast<double>(fixed[k]);
      const int count = static_cast<int>(std::lround((to - from) / factor));
      add_inner_edges(edges, from, to, count, result);
      result.push_back(edges[fixed[k]]);
    }
    plan.geometry.edges[a] = result;
  }
  extend_beyond_vessels(plan.geometry);
  if (plan.solve.method == Method::strang) {
    plan.solve.time_step *= factor;
    plan.solve.step_control *= factor;
    plan.solve.max_iterations =
        static_cast<int>(std::min(plan.solve.max_iterations / std::min(factor, 1.0), 1e9));
  }
  return plan;
}

int highest_order(const Plan& plan) { return plan.geometry.varying.size() == 3 ? 2 : 3; }

Plan richer_cells(Plan plan) {
  if (plan.solve.order == highest_order(plan)) return scaled(plan, 0.5);
  ++plan.solve.order;
  return plan;
}

Plan richer_nodes(Plan plan, double growth) {
  for (const int a : plan.geometry.varying) {
    AxisShape& shape = plan.velocity.axes[a];
    if (shape.side_nodes == 0 && plan.collision.boxes.local) {
      shape.modes = std::min(even_above(growth * shape.modes), max_axis_nodes);
      continue;
    }
    const double nodes =
        shape.side_nodes > 0 ? growth * shape.side_nodes : shape.stable_side_nodes();
    shape.side_nodes = std::min(static_cast<int>(std::ceil(nodes)), max_axis_nodes / 2);
  }
  if (plan.geometry.axisymmetric) {
    auto& [x, y, z] = plan.velocity.axes;
    z.side_nodes = y.side_nodes;
    z.angles = y.angles = std::min(static_cast<int>(std::ceil(growth * y.angles)), most_angles);
  }
  // Molecules that graze the walls fall freely for long, and draw out a tail. The ripples that
  // coarse modes leave count for more on a longer axis, so it is made finer too.
  for (int a = 0; a < plan.gas.dimensions(); ++a) {
    AxisShape& shape = plan.velocity.axes[a];
    const double gain = plan.acceleration[a] * plan.scales.longest_time / plan.scales.coldest;
    if (varies(plan, a) || !(std::abs(gain) > tail_gain) || shape.modes > most_tail_modes) continue;
    const double reach = (tail_growth - 1) * shape.half_width;
    shape.modes = 2 * even_above(growth * shape.modes / 2);
    shape.half_width += reach;
    shape.centre += std::copysign(reach, gain);
  }
  return plan;
}

Plan richer_collisions(Plan plan) {
  CollisionPlan& collision = plan.collision;
  collision.tolerance /= direction_tightening;
  collision.directions = 2 * even_above(collision.directions * 0.75);
  if (collision.terms > 1) ++collision.terms;
  collision.boxes.reach *= box_widening;
  collision.boxes.spacing *= box_widening / mode_growth;
  for (int a = 0; a < plan.gas.dimensions(); ++a) {
    AxisShape& shape = plan.velocity.axes[a];
    const int modes = shape.modes;
    shape.modes = std::min(even_above(mode_growth * modes), max_axis_nodes);
    if (!collision.boxes.local && shape.modes <= quick_sizes.back())
      shape.modes = *std::ranges::lower_bound(quick_sizes, shape.modes - 2);
    shape.half_width *= box_widening;
    shape.angles = std::min(static_cast<int>(std::ceil(box_widening * shape.angles)), most_angles);
    shape.side_nodes =
        std::min((shape.side_nodes * shape.modes + modes - 1) / modes, max_axis_nodes / 2);
  }
  return plan;
}

Plan looser_steps(Plan plan, double factor) {
  // The error of a whole run goes as the cube of the step, or better.
  plan.solve.time_step *= std::cbrt(factor);
  plan.solve.tolerance *= factor;
  return plan;
}

}  // namespace rarefy
