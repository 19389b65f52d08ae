#pragma once

#include "setup/case/case.hpp"

namespace rarefy {

/// The case with its `start` read, if `start_from` names a file, so that the planner sees it. A bad
/// file throws InputError, unless `resuming`: a checkpoint needs no start.
Case with_start(Case problem, bool resuming = false);

}  // namespace rarefy
