#pragma once

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// Sets the plan's edges, and for the steady solver its order and subdivisions. The plan must have
/// its method and scales.
void plan_mesh(const Case& problem, const Survey& survey, Plan& plan);

}  // namespace rarefy
