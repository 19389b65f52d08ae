#pragma once

#include "setup/plan/plan.hpp"

namespace rarefy {

/// The program and its libraries, measured on a case of one cell.
inline constexpr double program_bytes = 31e6;

/// How many of `ranks` get a part of the mesh.
int working_ranks(const Plan& plan, int ranks);

/// The share of its points at which a run is expected to evaluate Q.
double sampled_share(const Plan& plan);

/// The bytes that the fullest of `ranks` holds, with `threads` threads in each: its part, and what
/// every rank repeats.
double memory_needed(const Plan& plan, int threads, int ranks = 1);

/// Throws InputError, with the estimate and the keys that shrink it, if a rank needs more than
/// `bytes_for_each`.
void require_memory(const Plan& plan, int threads, double bytes_for_each, int ranks = 1);

}  // namespace rarefy
