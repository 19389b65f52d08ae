#pragma once

#include "physics/phase/phase_space.hpp"
#include "space/partition/partition.hpp"

// How far the gas has moved between two sets of moments: the largest relative change in a point's
// densities, its temperature, or its velocity over its thermal speed. Calls are collective, and
// take this rank's moments.

namespace rarefy {

/// The largest at any rank's points, but for those in very thin gas.
double largest_departure(const Communicator& ranks, const PhaseSpace& phase, Moments from,
                         Moments to);

/// The root mean square over the drawn volume.
double mean_departure(const Partition& partition, const PhaseSpace& phase, Moments from,
                      Moments to);

}  // namespace rarefy
