#pragma once

#include <optional>

#include "app/control/outcome.hpp"

namespace rarefy {

/// The relative error of a plan's discrete operator in viscosity and conductivity, each by its
/// share of the entropy that a flow with this `spread` makes. There is none without collisions or
/// entropy.
std::optional<double> coefficient_error(const Plan& plan, const Spread& spread);

}  // namespace rarefy
