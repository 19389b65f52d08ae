#pragma once

#include "case/case.hpp"
#include "plan/outlook.hpp"
#include "velocity/grid.hpp"

namespace rarefy {

/// Fills in `velocity_grid`. The mesh must be planned already.
void plan_velocity(Case& problem, const Outlook& outlook);

/// The grid of a planned case, folded by every symmetry that the inputs have.
VelocityGrid velocity_grid_of(const Case& planned);

}  // namespace rarefy
