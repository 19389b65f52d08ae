#include "app/control/coefficient_error.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "physics/collision/transport_error.hpp"

namespace rarefy {
namespace {

/// Of each species by itself and on its own grid, in those of the states that hold it.
TransportError largest_transport_error(const Plan& plan, const Spread& spread,
                                       const std::vector<Parcel>& states) {
  TransportError largest;
  for (int s = 0; s < plan.gas.size(); ++s) {
    std::vector<Macro> parts;
    for (const Parcel& state : states) {
      if (spread.abundance(s, state.composition[s]) > trace_share)
        parts.push_back(species_part(state, plan.gas, s));
    }
    if (parts.empty()) continue;
    const VelocityGrid grid(scaled_axes(plan.velocity.axes, plan.gas.swiftness(s)),
                            plan.velocity.swap_yz);
    const auto [viscosity, conductivity] =
        transport_error(grid, plan.gas[s], plan.collision, parts);
    largest = {std::max(viscosity, largest.viscosity),
               std::max(conductivity, largest.conductivity)};
  }
  return largest;
}

}  // namespace

std::optional<double> coefficient_error(const Plan& plan, const Spread& spread) {
  const std::vector<Parcel> states = spread.dissipating();
  if (plan.collision.model == Operator::none || states.empty()) return std::nullopt;
  const auto [viscosity, conductivity] = largest_transport_error(plan, spread, states);
  return std::lerp(viscosity, conductivity, spread.conducted_share());
}

}  // namespace rarefy
