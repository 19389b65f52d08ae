#pragma once

#include "app/control/difference.hpp"

namespace rarefy {

/// The largest difference between two runs of one linear problem, each quantity against its own
/// amplitude. Fields count only if the two have the same rows.
Difference linear_difference(const Plan& plan, const Outcome& rougher, const Outcome& better);

/// Fields that show a response as a slight steady flow, for the marking of cells.
Outcome as_slight_flow(const Plan& plan, const Outcome& response);

}  // namespace rarefy
