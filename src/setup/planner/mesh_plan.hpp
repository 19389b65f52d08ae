#pragma once

#include "setup/case/case.hpp"
#include "setup/planner/outlook.hpp"

namespace rarefy {

/// Fills in each axis's `edges`, and for the steady solver `solve.order` and `output.subdivisions`.
void plan_mesh(Case& problem, const Outlook& outlook);

}  // namespace rarefy
