#pragma once

#include "physics/phase/parcel.hpp"
#include "setup/case/case.hpp"

namespace rarefy {

/// The last of the initial regions that holds a point, or else the first.
const Region& region_at(const Case& problem, const Vector& point);

/// The one Maxwellian that has the totals of a region's streams.
Parcel mixed_state(const Region& region, const Mixture& gas);

}  // namespace rarefy
