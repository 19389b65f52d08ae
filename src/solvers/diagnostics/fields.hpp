#pragma once

#include <string>
#include <vector>

#include "io/result/fields.hpp"
#include "setup/plan/plan.hpp"
#include "space/partition/partition.hpp"

// From moments to the fields that users read.

namespace rarefy {

CellState cell_state(const MomentBasis& basis, const Gas& gas, const MomentVector& m);

/// At each point: the level M, and the N of the box.
struct CollisionEffort {
  std::vector<double> directions, modes;
};

/// Cell means on the output mesh, from the moments and the collision effort at every point.
Fields fields_of(const Plan& plan, const Discretisation& space, const MomentBasis& basis,
                 Moments moments, const CollisionEffort& effort, double time);

/// Where a point is, for a message.
std::string place_text(const Discretisation& space, int point);

}  // namespace rarefy
