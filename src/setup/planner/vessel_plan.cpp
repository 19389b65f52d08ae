#include "setup/planner/vessel_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace rarefy {
namespace {

/// Rounding in each collision adds up to this much, times the square of the free paths across.
constexpr double outer_rounding = 1e-16;
/// The share of the accuracy that it may take.
constexpr double rounding_share = 0.25;
/// A disturbance that fades as the square of the distance is negligible beyond this many sizes.
constexpr double near_sizes = 30;

/// Beyond it, rounding would drown the flow.
double allowed_reach(const Forecast& forecast, const Plan& plan) {
  const FlowScales& scales = forecast.scales;
  double signal = std::max({scales.fastest / scales.coldest, scales.hottest / scales.coldest - 1,
                            forecast.density_ratio - 1});
  for (const Parcel& state : forecast.states) {
    for (int s = 0; s < plan.gas.size(); ++s)
      signal = std::max(signal, std::abs(state.composition[s] - forecast.states[0].composition[s]));
  }
  if (!std::isfinite(scales.shortest_path)) return unbounded;
  if (plan.linear) signal = 1;
  return scales.shortest_path *
         std::sqrt(rounding_share * plan.accuracy.error * std::min(signal, 1.0) / outer_rounding);
}

/// Whether anything moves, or differs in temperature or composition. The gas feels that as
/// 1 / distance, and a difference in pressure alone as the inverse of the area that it crosses.
bool reaches_far(const Plan& plan) {
  std::vector<Surface> surfaces = plan.geometry.solids;
  for (const std::vector<Surface>& side : plan.geometry.sides)
    surfaces.insert(surfaces.end(), side.begin(), side.end());
  const auto vessel =
      std::ranges::find_if(surfaces, [](const Surface& one) { return one.condition.vessel; });
  if (vessel == surfaces.end()) return false;
  const GasState& own = vessel->condition.state;
  const auto differs = [&](double temperature) { return temperature != own.temperature; };
  const auto moves = [](const Vector& velocity) { return velocity != Vector{}; };
  return std::ranges::any_of(surfaces, [&](const Surface& one) {
    const auto& [state, wall] = std::tie(one.condition.state, one.condition.wall);
    if (one.condition.type == BoundaryType::wall)
      return std::ranges::any_of(wall.temperature.values, differs) ||
             std::ranges::any_of(wall.velocity.values, moves);
    return state.temperature > 0 && (differs(state.temperature) || moves(state.velocity) ||
                                     state.composition != own.composition);
  });
}

/// Whether a wall at rest lies along a side of the domain, and so goes on beyond it. A body's
/// disturbance then fades as a dipole's.
bool has_substrate(const Geometry& geometry) {
  return std::ranges::any_of(geometry.sides, [](const std::vector<Surface>& side) {
    return std::ranges::any_of(side, [](const Surface& patch) {
      const Wall& wall = patch.condition.wall;
      return patch.condition.type == BoundaryType::wall && wall.accommodates() &&
             !wall.oscillation.moves();
    });
  });
}

/// Stokes's paradox.
void doubt_plane_drag(Plan& plan) {
  const Geometry& geometry = plan.geometry;
  if (plan.linear->frequency > 0 || geometry.axisymmetric || geometry.varying.size() != 2 ||
      outer_thickness(plan) < 1 || has_substrate(geometry))
    return;
  plan.warnings.emplace_back(
      "in a plane with no wall to hold the gas, a slow body's drag falls as the logarithm of the "
      "vessel's size (Stokes's paradox); give solve.frequency its true value, or add the "
      "substrate");
}

}  // namespace

void plan_reach(const Forecast& forecast, Plan& plan) {
  Geometry::Reach& reach = plan.geometry.reach;
  reach.allowed = allowed_reach(forecast, plan);
  if (plan.linear) {
    // Sound dies in the widening cells, within a few of its waves.
    constexpr double waves = 10;
    reach.allowed =
        std::min(reach.allowed, waves * plan.scales.swiftest_gas() / plan.linear->frequency);
    if (has_substrate(plan.geometry)) return;
    // Shear reaches a few of its own depths, and the vessel's end adds to a drag as 1 / distance.
    const FlowScales& scales = plan.scales;
    reach.gentle = true;
    reach.path = scales.shortest_path;
    reach.creeping =
        3 * scales.swiftest_gas() * std::sqrt(scales.longest_time / plan.linear->omega());
    reach.sizes = 2 / plan.accuracy.error;
    return;
  }
  const bool spreads = plan.geometry.axisymmetric || plan.geometry.varying.size() == 3;
  if (spreads && !reaches_far(plan)) reach.sizes = near_sizes;
  // A body in a subsonic stream drags viscous gas far along, which cells that are far wider than a
  // free path resist.
  for (const std::vector<Surface>& side : plan.geometry.sides) {
    for (const Surface& patch : side) {
      const GasState& state = patch.condition.state;
      const double speed = std::sqrt(dot(state.velocity, state.velocity));
      if (patch.condition.vessel && speed > 0 &&
          speed < plan.gas.sound_speed(state.temperature, state.composition))
        reach.gentle = true;
    }
  }
}

void doubt_reach(Plan& plan) {
  const Geometry::Reach& reach = plan.geometry.reach;
  const double distance = reach.distance, size = reach.size;
  if (plan.linear && size > 0) doubt_plane_drag(plan);
  if (!plan.solve.steady || size == 0 || distance < reach.allowed) return;
  const double error = size / (2 * distance);
  if (!reaches_far(plan) || error < plan.accuracy.error) return;
  plan.warnings.push_back(fmt::format(
      "the gas is so dense, and the flow so faint, that rounding limits the vessel to {:.0f} times "
      "its drawn size, which may change a body's drag or heat flow by {:.1g}%; such a flow is "
      "linear, so drive it harder, and scale the result",
      distance / size, 100 * error));
}

}  // namespace rarefy
