#pragma once

#include "setup/plan/plan.hpp"

namespace rarefy {

/// How many of `ranks` get a slab of the mesh.
int working_ranks(const Plan& plan, int ranks);

/// The bytes that the fullest of `ranks` holds, with `threads` threads in each: its slab, and what
/// every rank repeats.
double memory_needed(const Plan& plan, int threads, int ranks = 1);

/// False if the steady solver would have to do without a correction that it needs.
bool correction_fits(const Plan& plan);

/// Throws InputError, with the estimate and the keys that shrink it, if a rank needs more than
/// `bytes_for_each`.
void require_memory(const Plan& plan, int threads, double bytes_for_each, int ranks = 1);

}  // namespace rarefy
