#pragma once

#include "io/result/fields.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// Collective. f at the point of space nearest to the one that is wanted.
DistributionSample sample_distribution(const Discretisation& space, const Partition& partition,
                                       const VelocityGrid& grid, const Distribution& f,
                                       const Vector& wanted);

}  // namespace rarefy
