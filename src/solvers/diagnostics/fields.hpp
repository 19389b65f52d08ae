#pragma once

#include <string>
#include <vector>

#include "io/result/fields.hpp"
#include "setup/plan/plan.hpp"
#include "space/partition/partition.hpp"

// From moments and f to the fields that users read.

namespace rarefy {

CellState cell_state(const MomentBasis& basis, const Gas& gas, const MomentVector& m);

/// Cell means on the output mesh, from the moments and the level M at every point.
Fields fields_of(const Plan& plan, const Discretisation& space, const MomentBasis& basis,
                 Moments moments, const std::vector<double>& levels, double time);

/// Collective. f at the point of space nearest to the one that is wanted.
DistributionSample sample_distribution(const Discretisation& space, const Partition& partition,
                                       const VelocityGrid& grid, const Distribution& f,
                                       const Vector& wanted);

/// Where a point is, for a message.
std::string place_text(const Discretisation& space, int point);

}  // namespace rarefy
