#pragma once

#include <optional>

#include "app/control/trials.hpp"

namespace rarefy {

/// Collective. A first guess for a steady flow beyond one dimension. In dense gas, whose correction
/// is sound only near the answer, it is the same flow with a model in place of Q; or on cells of
/// lower degree, whose jumps add to the viscosity; or in thinner gas. In rarefied gas it is a quick
/// sketch. It depends on the plan alone. Nothing comes back where none is needed.
std::optional<Outcome> approach(const Plan& plan, const TrialContext& context);

}  // namespace rarefy
