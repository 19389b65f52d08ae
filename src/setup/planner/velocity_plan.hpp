#pragma once

#include "setup/planner/forecast.hpp"

namespace rarefy {

/// Sets the plan's collision boxes and its velocity grid, folded by every symmetry that the inputs
/// have, and warns of doubtful keys. The plan must have its mesh.
void plan_velocity(const Case& problem, const Survey& survey, const Forecast& forecast, Plan& plan);

}  // namespace rarefy
