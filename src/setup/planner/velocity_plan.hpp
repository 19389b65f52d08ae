#pragma once

#include "physics/velocity/grid.hpp"
#include "setup/case/case.hpp"
#include "setup/planner/outlook.hpp"

namespace rarefy {

/// Fills in `velocity_grid`. The mesh must be planned already.
void plan_velocity(Case& problem, const Outlook& outlook);

/// The grid of a planned case, folded by every symmetry that the inputs have.
VelocityGrid velocity_grid_of(const Case& planned);

}  // namespace rarefy
