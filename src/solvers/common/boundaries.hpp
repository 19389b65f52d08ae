#pragma once

#include <vector>

#include "physics/boundary/boundary.hpp"
#include "setup/plan/plan.hpp"
#include "space/element/discretisation.hpp"

namespace rarefy {

/// One for each boundary point. The discretisation and the grid must outlive them.
std::vector<Boundary> make_boundaries(const Plan& plan, const Discretisation& space,
                                      const VelocityGrid& grid);

}  // namespace rarefy
