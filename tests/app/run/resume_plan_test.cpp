#include "app/run/fixture.hpp"

// Nothing is decided again on resume, and nothing in the physics hangs on the end time.

namespace rarefy {
namespace {

TEST_F(FakeRun, AResumedSolverGetsTheCheckpointsChoicesAndTheNewEnd) {
  Plan given;
  Numerics numerics = fake_numerics();
  numerics.make_solver = [&](const Plan& plan, const Communicator& ranks) {
    given = plan;
    return fake_numerics().make_solver(plan, ranks);
  };
  // No key of a case holds these, so only the checkpoint's own plan can bring them back.
  Numerics of_another_release = numerics;
  of_another_release.plan = [](const Case& problem, const Communicator& ranks) {
    Plan plan = fake_numerics().plan(problem, ranks);
    plan.scales.hottest = 123;
    plan.accuracy.error = 0.456;
    return plan;
  };
  run(fake_case(), of_another_release);
  const Plan first = given;

  options.resume = true;
  for (const int end_time : {20, 30}) {  // the second resumes what the first wrote
    run(fake_case({"solve.end_time=" + std::to_string(end_time)}), numerics);
    EXPECT_EQ(given.solve.end_time, end_time);
    EXPECT_EQ(given.scales.hottest, 123);
    EXPECT_EQ(given.accuracy.error, 0.456);
    EXPECT_EQ(given.scales.horizon, first.scales.horizon);
    EXPECT_EQ(given.solve.time_step, first.solve.time_step);
  }
}

// The density ratio is just under that at which ripples are repaired, and a forecast for the later
// end is over it. The grids and the step are pinned, so the two runs must be one.
TEST(LongerRun, NearVacuumHasThePhysicsOfAStraightRun) {
  const auto tube_until = [](const std::string& end_time) {
    return parse_case(R"(units: reduced
gas: {model: hard-sphere, knudsen: 0.01}
domain: {x: {from: 0, to: 1, cells: 20}}
initial: [{number_density: 1}, {x: [0.5, 1], number_density: 0.0101, temperature: 0.8}]
boundaries: {x_min: {type: specular}, x_max: {type: specular}}
solve: {end_time: 0.1, time_step: 0.01}
output: {every: 0.1}
accuracy: draft
velocity_grid: {modes: 20, half_width: 9, nodes: [14, 0, 0], centre: 0}
)",
                      "case", {"solve.end_time=" + end_time});
  };
  const ScratchFolder scratch;
  RunOptions options;
  options.folder = scratch / "parts";
  options.resume = true;
  run_case(tube_until("0.1"), options);
  const Fields resumed = run_case(tube_until("0.5"), options).fields;
  const Fields straight = run_case(tube_until("0.5")).fields;
  ASSERT_EQ(resumed.time, 0.5);
  ASSERT_EQ(resumed.cells.size(), straight.cells.size());
  for (std::size_t i = 0; i < straight.cells.size(); ++i) {
    EXPECT_NEAR(resumed.cells[i].number_density / straight.cells[i].number_density, 1, 1e-12);
    EXPECT_NEAR(resumed.cells[i].temperature / straight.cells[i].temperature, 1, 1e-12);
  }
}

}  // namespace
}  // namespace rarefy
