#pragma once

#include "physics/phase/phase_space.hpp"
#include "setup/plan/plan.hpp"
#include "space/partition/partition.hpp"

// The signs that a steady iteration has broken down.

namespace rarefy {

/// Collective, with this rank's moments. Whether every cell holds gas that could exist. Its
/// polynomial may overshoot at single points, and a mere trace may have any moments.
bool could_exist(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                 Moments moments);

/// The first point whose moments are not finite; 0 if there is none.
int first_nan(const PhaseSpace& phase, Moments moments);

}  // namespace rarefy
