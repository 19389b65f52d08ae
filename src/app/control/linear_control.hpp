#pragma once

#include "app/control/trials.hpp"
#include "setup/case/case.hpp"

namespace rarefy {

/// controlled_plan() for a linear problem. Its trials are cheap, so they take its own operator.
Plan controlled_linear_plan(const Case& problem, Plan plan, const TrialContext& context);

}  // namespace rarefy
