#pragma once

#include <vector>

#include "physics/gas/gas.hpp"
#include "physics/settings/collision.hpp"
#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

struct TransportError {
  double viscosity = 0, conductivity = 0;  ///< relative
};

/// What a grid and an operator make of gas in these states, on average. It is measured against
/// theory: the Chapman-Enskog coefficients, and a Maxwellian's moments.
TransportError transport_error(const VelocityGrid& grid, const Gas& gas, CollisionPlan plan,
                               const std::vector<Macro>& states);

}  // namespace rarefy
