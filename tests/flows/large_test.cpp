#include <fmt/format.h>

#include "flows/flows.hpp"
#include "random/verdict.hpp"
#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

// What makes large steady flows cheap changes no result by more than a part of the accuracy.

namespace rarefy::flows {
namespace {

/// With every choice pinned, so that no trial changes it.
Keys pinned_box(int cells) {
  return {fmt::format("domain.x.cells={}", cells), fmt::format("domain.y.cells={}", cells),
          "solve.order=1", "velocity_grid={modes: [16, 16, 12], nodes: [8, 8, 0]}"};
}

TEST(SlowLargeFlow, TakesNoMoreSweepsOnTenTimesTheCells) {
  const Keys dense{"gas.knudsen=0.005", "collision.operator=bgk",
                   "boundaries.y_max.velocity=[0.1, 0, 0]"};
  const RunResult direct = solved(square_box, dense + pinned_box(12));
  const RunResult cycled = solved(square_box, dense + pinned_box(38));
  EXPECT_LE(cycled.summary.cheap_iterations, direct.summary.cheap_iterations + 3);
  EXPECT_LE(cycled.summary.cheap_iterations, 20);
  EXPECT_NEAR(cycled.summary.mass, 1, 1e-6);
  EXPECT_THAT(cycled.summary.warnings,
              testing::Not(testing::Contains(testing::HasSubstr("correction"))));
  // The other walls hold the gas against the lid.
  double force = 0;
  for (const BoundaryFigures& wall : cycled.summary.boundaries) force += wall.mean.traction[0];
  EXPECT_NEAR(force / load(cycled, "y_max").traction[0], 0, 2e-3);  // the tolerance
}

TEST(SlowLargeFlow, BalancesAJetsMassInThreeSweepsAtAnyTolerance) {
  Plan plan = make_plan(read_case(RAREFY_SOURCE_DIR "/tools/large-cases/slit.yaml",
                                  {"accuracy=draft", "collision.operator=shakhov", "solve.order=1",
                                   "domain.x.cells=12", "domain.y.cells=8"}));
  const auto summary_with = [&](double imbalance) {
    plan.solve.imbalance = imbalance;
    const auto solver = make_solver(plan);
    while (!solver->finished()) solver->advance();
    return solver->summary();
  };
  for (const double tolerance : {3e-3, 1e-3, 3e-4}) {
    plan.solve.tolerance = tolerance;
    const Summary loose = summary_with(1), balanced = summary_with(2e-7);
    double net = 0, through = 0;
    for (const BoundaryFigures& side : balanced.boundaries) {
      net += side.mean.mass_flux * side.area;
      through += std::abs(side.mean.mass_flux) * side.area / 2;
    }
    EXPECT_LT(std::abs(net), 2e-7 * through) << tolerance;
    EXPECT_EQ(balanced.cheap_iterations, loose.cheap_iterations + 3) << tolerance;
  }
}

class SlowSampledFlow : public testing::TestWithParam<Keys> {};

TEST_P(SlowSampledFlow, AgreesWithQAtEveryPoint) {
  const Keys keys = Keys{"boundaries.y_min.temperature=1.5"} + GetParam();
  const RunResult sampled = solved(square_box, keys);
  const RunResult whole = solved(square_box, keys + Keys{"collision.points=all"});
  EXPECT_LT(sampled.summary.collision_evaluations, whole.summary.collision_evaluations);
  EXPECT_LT(random_cases::error_against(sampled, whole), 0.1 * 0.02);  // of `draft`'s promise
  EXPECT_NEAR(load(sampled, "x_min").incident_mass_flux / load(whole, "x_min").incident_mass_flux,
              1, 1e-3);
}

INSTANTIATE_TEST_SUITE_P(
    Gases, SlowSampledFlow,
    testing::Values(
        Keys{}, Keys{"gas.knudsen=0.1"}, Keys{"collision.operator=shakhov"},
        Keys{"gas={model: hard-sphere, rotation: {degrees: 2, collision_chance: 0.3}}"}));

}  // namespace
}  // namespace rarefy::flows
