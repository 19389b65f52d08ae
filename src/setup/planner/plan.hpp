#pragma once

#include <string>
#include <vector>

#include "setup/case/case.hpp"

namespace rarefy {

/// Makes every numerical choice that the case leaves open, from its physics and `accuracy`.
/// Planning a planned case changes nothing. Doubts are added to `warnings`.
Case plan(const Case& problem);

/// The bytes that a planned case needs, over all ranks.
double memory_needed(const Case& planned, int threads);

/// Throws InputError, with the estimate and the keys that shrink it, if the case cannot fit.
void require_memory(const Case& planned, int threads, double bytes_available);

/// Lines for `rarefy check`: Knudsen and Mach numbers, and the grids of a planned case.
std::vector<std::string> describe_plan(const Case& planned);

}  // namespace rarefy
