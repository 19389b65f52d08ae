#include <fmt/format.h>

#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "base/parallel/runtime.hpp"
#include "random/verdict.hpp"

// Usage: random_check SEED [ACCURACY [BETTER]]
//
// With a seed alone, prints its case. Otherwise runs it, and prints words for tools/random-cases as
// each is known, so that a run that is cut short still leaves its first half.

namespace {

using namespace rarefy;

void say(const std::string& words) {
  fmt::print("{} ", words);
  std::fflush(stdout);
}

void check(std::uint64_t seed, const std::vector<std::string>& accuracies) {
  const Runtime runtime(1);
  const RunResult result = random_cases::run_at(seed, accuracies[0]);
  const Summary& summary = result.summary;
  say(fmt::format("dimensions={} seconds={:.1f} finished={:d} warnings={} estimate={:.3g}",
                  result.planned.dimensions(), summary.wall_seconds, summary.converged,
                  summary.warnings.size(), summary.discretisation_error.value_or(-1)));
  if (!summary.converged || accuracies.size() < 2) return;
  const RunResult better = random_cases::run_at(seed, accuracies[1]);
  if (!better.summary.converged) return say("reference=failed");
  say(fmt::format("reference={:.3g} error={:.3g}", better.summary.discretisation_error.value_or(-1),
                  random_cases::error_against(result, better)));
}

}  // namespace

int main(int count, char** words) try {
  const std::vector<std::string> arguments(words + 1, words + count);
  const std::uint64_t seed = std::stoull(arguments.at(0));
  if (arguments.size() == 1) {
    fmt::print("{}", random_cases::random_case(seed));
  } else {
    check(seed, {arguments.begin() + 1, arguments.end()});
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "error: %s\n", error.what());
  return 1;
}
