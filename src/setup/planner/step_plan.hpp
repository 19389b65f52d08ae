#pragma once

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// Sets the Strang solver's splitting and steps. The plan must have its mesh and velocity grid.
void plan_steps(const Case& problem, const Survey& survey, Plan& plan);

}  // namespace rarefy
