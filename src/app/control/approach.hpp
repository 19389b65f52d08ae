#pragma once

#include <optional>

#include "app/control/trials.hpp"

namespace rarefy {

/// Collective. A first guess for a dense, steady flow beyond one dimension, whose correction is
/// sound only near the answer. It is the same flow with a model in place of Q; or on cells of lower
/// degree, whose jumps add to the viscosity; or in thinner gas. It depends on the plan alone.
/// Nothing comes back where none is needed.
std::optional<Outcome> approach(const Plan& plan, const TrialContext& context);

}  // namespace rarefy
