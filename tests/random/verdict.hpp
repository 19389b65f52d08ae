#pragma once

#include <cstdint>
#include <string>

#include "app/control/difference.hpp"
#include "app/run/run.hpp"
#include "random/random_case.hpp"
#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy::random_cases {

inline RunResult run_at(std::uint64_t seed, const std::string& accuracy) {
  return run_case(parse_case(random_case(seed), "random", {"accuracy=" + accuracy}));
}

/// A result's error in all that the accuracy covers, taking a better one for the truth.
inline double error_against(const RunResult& result, const RunResult& better) {
  const auto outcome_of = [](const RunResult& run) {
    Outcome outcome{run.fields, run.summary, run.history, {}};
    const Plan plan = make_plan(run.planned);
    average_loads(plan, outcome);
    outcome.spread.see(plan, run.fields);
    return outcome;
  };
  return difference(make_plan(result.planned), outcome_of(result), outcome_of(better)).size;
}

}  // namespace rarefy::random_cases
