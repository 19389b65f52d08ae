#include "app/control/difference.hpp"

#include <gtest/gtest.h>

#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

class TwoRuns : public testing::Test {
 protected:
  /// Gas at rest, twice as dense below `jump`, on equal cells.
  [[nodiscard]] Outcome step_at(double jump, int cells) const {
    Outcome outcome;
    outcome.fields.edges = {{0}};
    for (int i = 0; i < cells; ++i) {
      const double n = 1 + std::clamp(jump * cells - i, 0.0, 1.0);
      outcome.fields.edges[0].push_back((i + 1.0) / cells);
      outcome.fields.cells.push_back(
          {.number_density = n, .temperature = 1, .pressure = n, .stress = {n, n, n, 0, 0, 0}});
    }
    outcome.summary.boundaries = {{"x_min", 1, {.pressure = 2, .heat_flux = 0.5}, {}},
                                  {"x_max", 1, {.pressure = 1, .heat_flux = -0.01}, {}}};
    outcome.spread.see(plan_, outcome.fields);
    return outcome;
  }

  Plan plan_ = make_plan(parse_case(R"(
units: reduced
gas: {model: hard-sphere}
domain: {x: [0, 1]}
boundaries: {x_min: {type: wall}, x_max: {type: wall}}
solve: {steady: true}
)",
                                    "gap", {}));
};

TEST_F(TwoRuns, OfOneFieldOnTwoMeshesDoNotDiffer) {
  EXPECT_LT(difference(plan_, step_at(0.43, 10), step_at(0.43, 100)).size, 1e-12);
}

TEST_F(TwoRuns, DifferByAShocksShift) {
  EXPECT_NEAR(difference(plan_, step_at(0.5, 100), step_at(0.53, 100)).size, 0.03, 1e-12);
}

TEST_F(TwoRuns, HoldAWeakLoadToTheStrongestOfItsKind) {
  Outcome rougher = step_at(0.5, 10);
  rougher.summary.boundaries[1].mean.heat_flux = -0.02;
  EXPECT_NEAR(difference(plan_, rougher, step_at(0.5, 10)).size, 0.01 / 0.5, 1e-12);
}

TEST_F(TwoRuns, HoldAFlatFieldToATenthOfTheSignal) {
  Outcome rougher = step_at(0.5, 10);
  for (CellState& cell : rougher.fields.cells) cell.temperature += 1e-3;
  EXPECT_NEAR(difference(plan_, rougher, step_at(0.5, 10)).size, 1e-3 / (0.1 * 0.5), 1e-12);
}

}  // namespace
}  // namespace rarefy
