#pragma once

#include <string>
#include <vector>

#include "setup/case/case.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// Lines for `rarefy check`: a case's Knudsen and Mach numbers, and its plan's grids.
std::vector<std::string> describe_plan(const Case& problem, const Plan& plan);

}  // namespace rarefy
