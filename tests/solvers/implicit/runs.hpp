#pragma once

#include <gmock/gmock.h>

#include <optional>
#include <string>
#include <vector>

#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/implicit/implicit_solver.hpp"

// Runs in reduced units: m = k = 1, and `gas.knudsen` is the free path at n = T = 1.

namespace rarefy::implicit_runs {

using Keys = std::vector<std::string>;

/// A coarse grid and a model operator, for tests of the stepping alone.
inline constexpr const char* plates = R"(
units: reduced
gas: {model: hard-sphere, knudsen: 0.05}
domain: {x: {from: 0, to: 1, cells: 4}}
initial: [{number_density: 1}]
boundaries:
  x_min: {type: wall, temperature: 1, velocity: [0, 0.1, 0]}
  x_max: {type: wall, temperature: 1}
solve: {end_time: 2, method: implicit}
collision: {operator: shakhov}
velocity_grid: {modes: 12, half_width: 5.5, nodes: [8, 0, 0]}
accuracy: draft
)";

inline Keys operator+(Keys first, const Keys& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Outcome {
  std::vector<Fields> snapshots;  ///< at the output times
  Fields fields;
  Summary summary;
  History history;
};

inline Outcome run(const std::string& text, const Keys& keys,
                   const std::optional<Fields>& start = {}) {
  const auto solver = make_implicit_solver(make_plan(parse_case(text, "test", keys)), {});
  if (start) solver->start_from(*start);
  Outcome outcome;
  while (!solver->finished()) {
    solver->advance();
    if (solver->at_output_time()) outcome.snapshots.push_back(solver->fields());
  }
  outcome.fields = solver->fields();
  outcome.summary = solver->summary();
  outcome.history = solver->history();
  return outcome;
}

/// A run that is expected to succeed.
inline Outcome solved(const std::string& text, const Keys& keys = {},
                      const std::optional<Fields>& start = {}) {
  Outcome outcome = run(text, keys, start);
  EXPECT_TRUE(outcome.summary.converged) << outcome.summary.failure;
  return outcome;
}

}  // namespace rarefy::implicit_runs
