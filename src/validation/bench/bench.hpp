#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rarefy {

struct KernelTiming {
  std::string name;
  double seconds = 0;
  double baseline_seconds = 0;
  std::string work;             ///< what was timed
  std::string baseline;         ///< and what beside it
  std::optional<double> error;  ///< the L1 error of the result, where an exact one is known
};

/// Times each kernel and its baseline in turn, `repeats` times, and keeps the least time of each,
/// since noise only ever adds.
std::vector<KernelTiming> run_benchmarks(int repeats);

}  // namespace rarefy
