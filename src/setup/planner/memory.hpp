#pragma once

#include "setup/plan/plan.hpp"

namespace rarefy {

/// The bytes that a plan needs, over all ranks.
double memory_needed(const Plan& plan, int threads);

/// Throws InputError, with the estimate and the keys that shrink it, if the plan cannot fit.
void require_memory(const Plan& plan, int threads, double bytes_available);

}  // namespace rarefy
