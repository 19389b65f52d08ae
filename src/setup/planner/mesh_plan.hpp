#pragma once

#include "setup/planner/forecast.hpp"

namespace rarefy {

/// Sets the plan's edges, and for the steady solver its order and subdivisions. The plan must have
/// its method and scales.
void plan_mesh(const Case& problem, const Survey& survey, const Forecast& forecast, Plan& plan);

}  // namespace rarefy
