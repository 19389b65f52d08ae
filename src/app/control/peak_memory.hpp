#pragma once

#include "base/parallel/communicator.hpp"
#include "setup/case/case.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// Collective. The bytes that the fullest rank is expected to hold during a whole run, with its
/// trials, where each may take `available`. What those refine cannot be foreseen, except that a jet
/// into vacuum needs more nodes.
double peak_memory(const Case& problem, const Plan& plan, const Communicator& ranks,
                   double available);

}  // namespace rarefy
