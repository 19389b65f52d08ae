#include "setup/planner/velocity_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "base/fft/transform.hpp"
#include "physics/collision/box_size.hpp"
#include "setup/planner/local_nodes.hpp"
#include "setup/planner/planner.hpp"
#include "setup/planner/targets.hpp"

namespace rarefy {
namespace {

/// The box holds each stream out to this many of its own thermal speeds.
constexpr double stream_reach = 6.3;
/// A box that cuts a named state off nearer than this loses a noticeable part of its energy.
constexpr double least_reach = 4.5;

/// Gas that has cooled by expanding has no faster molecules than it had before, so lean nodes
/// follow it this share as far.
constexpr double expanded_reach = 0.87;

/// Local boxes are worth their maps once the one box has this many times their modes.
constexpr double worthwhile_modes = 2;
/// Nodes may lie this much farther apart than a box's modes, as half-range nodes do at their
/// widest.
constexpr double node_gap = 1.1;
/// Targets::wave_core, where results hang on the conductivity.
constexpr double diffusive_core = 4;
/// Beyond this spacing the maps to and from a local box cost percents of the conductivity.
constexpr double widest_strict_spacing = 0.7;
/// A cold beam in hot gas gives Q detail down to the modes' own spacing, which nodes must not
/// alias.
constexpr double beam_gap = 0.9;
/// The ratio of thermal speeds across a shock from which its upstream gas is such a beam.
constexpr double beam_contrast = 1.5;

/// By accuracy. They integrate cos 4w, and so hold the gas isotropic, to 1e-3, 1e-6 and 1e-10.
constexpr std::array quadrant_angles{4, 6, 8};
/// A body turns up to this share of a stream's speed away from the axis.
constexpr double turned_share = 0.4;
/// Gas that drifts across the axis at its thermal speed needs this many more angles in a quadrant.
constexpr double angles_per_drift = 2, most_drift_angles = 12;

class VelocityPlanner {
 public:
  VelocityPlanner(const Case& problem, const Survey& survey, const Forecast& forecast,
                  const Plan& plan)
      : problem_(problem),
        given_(problem.velocity_grid),
        survey_(survey),
        forecast_(forecast),
        scales_(forecast.scales),
        plan_(plan),
        targets_(targets_of(problem.accuracy)) {}

  /// An axis of the one box that serves every point.
  [[nodiscard]] AxisShape axis(int a) const {
    AxisShape shape = box(a);
    shape.modes = given_.modes ? (*given_.modes)[a] : modes(shape.half_width);
    shape.crowded =
        given_.crowded.value_or(problem_.solve.steady && survey_.varying.size() == 1 &&
                                !problem_.axisymmetric && rarefied() && !problem_.shock_mach);
    shape.side_nodes = given_.nodes ? (*given_.nodes)[a] : side_nodes(a, shape);
    shape.crowded = shape.crowded && shape.side_nodes > 0;
    const AxisSurvey& along = survey_.axes[a];
    shape.mirrored = symmetric() && !along.varies && !along.moves && shape.centre == 0;
    return shape;
  }

  /// An axis of nodes, for points that have boxes of their own.
  [[nodiscard]] AxisShape local_axis(int a) const {
    AxisShape shape = axis(a);
    const AxisSurvey& along = survey_.axes[a];
    const bool steady = problem_.solve.steady, sweeps = plan_.solve.method != Method::strang;
    const bool rays = steady ? survey_.varying.size() > 1 && rarefied()
                             : along.varies && free_flight_gap(a) < shape.spacing();
    const bool split = along.varies && (along.jumps || rays);
    const auto [reach, gap, core, jet_surplus] =
        lean() ? targets_.lean
               : LeanNodes{node_share * (sweeps ? plan_.accuracy.reach : targets_.wave_reach),
                           (strong_shock() ? beam_gap : node_gap) * boxes().spacing,
                           sweeps && scales_.diffusive ? diffusive_core : targets_.wave_core};
    const double surplus = targets_.node_surplus * (meets_vacuum(plan_.geometry) ? jet_surplus : 1);
    const AxisShape chosen = fewest_nodes(
        {.states = forecast_.streams,
         .axis = a,
         .reach = reach,
         .gap = gap / (split ? surplus : 1),
         .core = core,
         .widest = along.varies && !steady ? free_flight_gap(a) : unbounded,
         .most = 2 * (survey_.varying.size() == 1 ? static_cast<int>(targets_.most_nodes)
                                                  : shape.modes),
         .smooth_below = lean() ? forecast_.coldest_named : forecast_.smooth_below,
         .smooth_reach = lean() ? expanded_reach * reach : reach,
         .symmetric = shape.mirrored || (along.varies && along.reflects),
         .may_stretch = problem_.acceleration[a] == 0},
        {.side_nodes = (given_.nodes ? (*given_.nodes)[a] > 0 : split) ? 1 : 0,
         .crowded = shape.crowded,
         .mirrored = shape.mirrored,
         .radial = a > 0 && cylindrical()});
    if (!given_.modes) shape.modes = chosen.modes;
    if (!given_.nodes) shape.side_nodes = chosen.side_nodes;
    if (!given_.centre) shape.centre = chosen.centre;
    if (!given_.half_width) shape.half_width = chosen.half_width;
    shape.crowded = shape.crowded && shape.side_nodes > 0;
    shape.stretch = given_.stretch ? (*given_.stretch)[a] : chosen.stretch;
    shape.focus = given_.focus ? (*given_.focus)[a] : chosen.focus;
    shape.radial = chosen.radial;
    if (shape.stretch > 0 && problem_.acceleration[a] != 0) {
      throw InputError(fmt::format(
          "velocity_grid.stretch: must be 0 along {}, since a force acts along it", axis_names[a]));
    }
    if (shape.focus != 0 && (shape.mirrored || (along.varies && along.reflects))) {
      throw InputError(fmt::format(
          "velocity_grid.focus: must be 0 along {}, since each node needs its mirror image",
          axis_names[a]));
    }
    return shape;
  }

  /// The y and z axes of an axisymmetric flow: rings, which are placed as an axis's nodes are.
  [[nodiscard]] AxisShape polar_axis(int a) const {
    std::vector<Macro> states = forecast_.streams;
    double drift = 0;
    for (Macro& state : states) {
      const auto [axial, radial, swirl] = state.velocity;
      state.velocity[1] = std::hypot(radial, swirl);
      const double turned = survey_.axes[0].varies ? turned_share * std::abs(axial) : 0;
      if (state.theta >= forecast_.smooth_below)
        drift = std::max(drift, std::max(state.velocity[1], turned) / std::sqrt(state.theta));
    }
    const int angles = quadrant_angles[static_cast<int>(problem_.accuracy)] +
                       static_cast<int>(std::min(angles_per_drift * drift, most_drift_angles));
    AxisShape shape = fewest_nodes(
        {.states = states,
         .axis = 1,
         .reach = node_share * plan_.accuracy.reach,
         .gap = node_gap * boxes().spacing / targets_.node_surplus,
         .core = diffusive_core,
         .widest = unbounded,
         .smooth_below = forecast_.smooth_below,
         .smooth_reach = node_share * plan_.accuracy.reach,
         .symmetric = true},
        {.side_nodes = 1, .mirrored = false, .angles = given_.angles.value_or(angles)});
    if (given_.nodes && (*given_.nodes)[1] > 0) shape.side_nodes = (*given_.nodes)[1];
    if (given_.half_width) shape.half_width = (*given_.half_width)[1];
    if (given_.stretch) shape.stretch = (*given_.stretch)[1];
    // The modes are as close as those of the coldest box, and reach one beyond them.
    const double coldest = std::max(scales_.coldest, std::sqrt(forecast_.smooth_below));
    const double half = std::ceil(shape.half_width / (boxes().spacing * coldest)) + 1;
    shape.modes = given_.modes ? (*given_.modes)[1]
                               : 2 * static_cast<int>(std::min(half, 0.5 * max_axis_nodes));
    shape.mirrored = a == 2 && symmetric() && !survey_.axes[2].moves;
    return shape;
  }

  /// A case that names its grid gets that grid. Otherwise local boxes are used where they save
  /// work.
  [[nodiscard]] BoxPlan boxes() const {
    const bool strict = scales_.diffusive || problem_.shock_mach;
    BoxPlan boxes{
        .reach = given_.box_reach.value_or(strict ? targets_.reach : targets_.wave_reach),
        .spacing = given_.box_spacing.value_or(
            strict ? std::min(targets_.spacing, widest_strict_spacing) : targets_.wave_spacing)};
    boxes.frugal = survey_.varying.size() > 1;
    double surplus = 1;
    for (int a = 0; a < problem_.gas.dimensions(); ++a)
      surplus *= 1.0 * axis(a).modes / box_modes(boxes, 1);
    boxes.local = problem_.axisymmetric;
    if (boxes.local) return boxes;
    const bool named = given_.modes || given_.half_width || given_.nodes;
    boxes.local =
        given_.local_boxes.value_or(!named && problem_.dimensions() > 0 &&
                                    (lean() || cylindrical() || surplus > worthwhile_modes));
    return boxes;
  }

  /// Whether f depends on v_x and the speed across x alone. The Cercignani-Lampis wall has that
  /// symmetry, but works on each component by itself.
  [[nodiscard]] bool cylindrical() const {
    const auto by_component = [](const Wall* wall) {
      return wall->model == WallModel::cercignani_lampis;
    };
    const auto alike = [](const auto& given) { return !given || (*given)[1] == (*given)[2]; };
    return !problem_.axisymmetric && problem_.gas.dimensions() == 3 && axis(1).mirrored &&
           axis(1) == axis(2) && axis(1).side_nodes == 0 && alike_in_y_and_z() &&
           alike(given_.stretch) && std::ranges::none_of(survey_.walls, by_component);
  }

  /// Whether f stays the same when v_y and v_z trade places, given that it is even in both.
  [[nodiscard]] bool alike_in_y_and_z() const {
    return std::ranges::all_of(survey_.states, [](const State& state) {
      const auto& temperatures = state.axis_temperatures;
      return !temperatures || (*temperatures)[1] == (*temperatures)[2];
    });
  }

 private:
  /// A result folder's fields may have none of this case's symmetries.
  [[nodiscard]] bool symmetric() const {
    return given_.symmetry && (!problem_.start_from || problem_.start || problem_.solve.steady);
  }

  /// A force draws out tails, and a case that names a part of its grid expects the usual rest.
  /// A round jet cools too far for lean nodes, and its iteration then swings.
  [[nodiscard]] bool lean() const {
    return plan_.solve.method == Method::sweep && survey_.varying.size() > 1 &&
           !plan_.geometry.mapped() && problem_.acceleration == Vector{} && !given_.modes &&
           !given_.half_width && !given_.nodes;
  }

  [[nodiscard]] bool strong_shock() const {
    return problem_.shock_mach && scales_.hottest > beam_contrast * scales_.coldest;
  }

  /// Between distant collisions, molecules that graze the walls matter most.
  [[nodiscard]] bool rarefied() const {
    const Mixture& gas = problem_.gas;
    // A steady horizon is the heaviest species' crossing, and others' are shorter.
    double longest = 0;
    for (int s = 0; s < gas.size(); ++s)
      longest = std::max(longest, forecast_.longest_times[s] * gas.swiftness(s));
    return longest > 0.1 * scales_.horizon;
  }

  [[nodiscard]] AxisShape box(int a) const {
    const double reach = plan_.accuracy.reach;
    double low = forecast_.streams[0].velocity[a], high = low;
    for (const Macro& state : forecast_.streams) {
      const double spread = std::max(stream_reach, reach - 1.2) * std::sqrt(state.theta);
      low = std::min(low, state.velocity[a] - spread);
      high = std::max(high, state.velocity[a] + spread);
    }
    const AxisSurvey& along = survey_.axes[a];
    // A reflection needs every node's mirror image to be a node.
    const bool needs_images = along.varies && along.reflects;
    double centre = needs_images || (!along.varies && !along.moves) ? 0 : 0.5 * (low + high);
    if (given_.centre) centre = (*given_.centre)[a];
    if (centre != 0 && needs_images) {
      throw InputError(
          fmt::format("velocity_grid.centre: must be 0 along {}, since molecules reflect along it",
                      axis_names[a]));
    }
    const double half_width = std::max({reach * scales_.hottest, high - centre, centre - low});
    return {.centre = centre,
            .half_width = given_.half_width ? (*given_.half_width)[a] : half_width};
  }

  [[nodiscard]] int modes(double half_width) const {
    // Gas much colder than the rest is a small part of the flow, or only feeds a shock.
    const double contrast = scales_.hottest / scales_.coldest;
    double spacing = scales_.diffusive
                         ? targets_.spacing * std::min(1.18, std::pow(contrast, 0.3))
                         : targets_.wave_spacing * std::min(1.5, std::pow(contrast, 0.6));
    // Ripples from dense gas outweigh thin gas, unless the grid is fine.
    if (forecast_.density_ratio > 100 && !problem_.solve.steady) {
      spacing = std::min(spacing, targets_.wave_spacing);
    }
    const double wanted = 2 * half_width / (spacing * scales_.coldest);
    return *std::lower_bound(quick_sizes.begin(), quick_sizes.end() - 1, 0.98 * wanted);
  }

  /// Each node carries its own copy of a jump, which makes a staircase unless collisions wear the
  /// steps down or they lie within a few cells of each other.
  [[nodiscard]] double free_flight_gap(int a) const {
    const std::vector<double>& edges = plan_.geometry.edges[a];
    const double cell = (edges.back() - edges.front()) / static_cast<double>(edges.size() - 1);
    double gap = unbounded;
    for (int s = 0; s < problem_.gas.size(); ++s) {
      const double surviving = std::exp(-0.9 * scales_.horizon / forecast_.longest_times[s]);
      gap = std::min(gap, std::max(3 * cell / (scales_.horizon * problem_.gas.swiftness(s)),
                                   15 * targets_.error * scales_.coldest / surviving));
    }
    return gap;
  }

  [[nodiscard]] int side_nodes(int a, const AxisShape& shape) const {
    if (!survey_.axes[a].varies) return 0;
    const std::size_t axes = survey_.varying.size();
    const double stable = shape.stable_side_nodes();
    double wanted = survey_.axes[a].jumps ? stable * targets_.node_surplus : 0;
    if (problem_.solve.steady && axes > 1 && rarefied()) {
      wanted = stable * targets_.node_surplus * (axes == 2 ? 1.2 : 1);  // corners cast rays
    }
    const double gap = problem_.solve.steady ? shape.spacing() : free_flight_gap(a);
    if (gap < shape.spacing()) {
      const double affordable = axes == 1 ? targets_.most_nodes : 2 * stable;
      wanted = std::max({wanted, stable, std::min(0.5 * pi * shape.extent() / gap, affordable)});
    }
    return std::min(static_cast<int>(std::ceil(wanted)), max_axis_nodes / 2);
  }

  const Case& problem_;
  const VelocitySettings& given_;
  const Survey& survey_;
  const Forecast& forecast_;
  const FlowScales& scales_;
  const Plan& plan_;
  Targets targets_;
};

void warn_of_axis(const Case& problem, const Survey& survey, int a, Plan& plan) {
  const AxisShape& shape = plan.velocity.axes[a];
  const int stable = static_cast<int>(shape.stable_side_nodes());
  if (shape.side_nodes > 0 && shape.side_nodes < stable && !plan.collision.boxes.local &&
      problem.collision.model == Operator::boltzmann) {
    plan.warnings.push_back(
        fmt::format("{} nodes a side along {} are too few for {} modes, and may be unstable; raise "
                    "velocity_grid.nodes to {}",
                    shape.side_nodes, axis_names[a], shape.modes, stable + 1));
  }
  const auto cut_off = [&](const State& state) {
    double farthest = 0;
    for (int s = 0; s < plan.gas.size(); ++s) {
      if (state.composition[s] > 0)
        farthest =
            std::max(farthest, std::abs(state.velocity[a] / plan.gas.swiftness(s) - shape.centre));
    }
    return shape.half_width - farthest < least_reach * plan.gas.thermal_speed(state.temperature);
  };
  if (plan.solve.method != Method::sweep && std::ranges::any_of(survey.states, cut_off)) {
    plan.warnings.push_back(
        fmt::format("the velocity box is too small along {} for the case's own states; raise "
                    "velocity_grid.half_width",
                    axis_names[a]));
  }
}

}  // namespace

bool holds(const Plan& plan, const std::vector<Macro>& states) {
  // The grids have this much room to spare, in thermal speed.
  constexpr double hotter = 1.08, colder = 0.85;
  return std::ranges::all_of(states, [&](const Macro& state) {
    const double speed = std::sqrt(state.theta);
    bool inside = speed < hotter * plan.scales.hottest && speed > colder * plan.scales.coldest;
    for (int a = 0; a < plan.gas.dimensions(); ++a) {
      const AxisShape& shape = plan.velocity.axes[a];
      const double edge = shape.side_nodes > 0 ? shape.extent() : shape.half_width;
      inside = inside && std::abs(state.velocity[a] - shape.centre) + least_reach * speed < edge;
    }
    return inside;
  });
}

void plan_velocity(const Case& problem, const Survey& survey, const Forecast& forecast,
                   Plan& plan) {
  const VelocityPlanner planner(problem, survey, forecast, plan);
  plan.collision.boxes = planner.boxes();
  for (int a = 0; a < problem.gas.dimensions(); ++a) {
    plan.velocity.axes[a] = a > 0 && problem.axisymmetric ? planner.polar_axis(a)
                            : plan.collision.boxes.local  ? planner.local_axis(a)
                                                          : planner.axis(a);
    warn_of_axis(problem, survey, a, plan);
  }
  plan.velocity.swap_yz = plan.velocity.axes[1].mirrored && planner.alike_in_y_and_z();
}

}  // namespace rarefy
