#include "app/run/drive.hpp"
#include "flows/flows.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/read_result.hpp"
#include "io/output/scratch_folder.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

// What a run does with its own error estimate.

namespace rarefy::flows {
namespace {

/// Conduction on cells of too low a degree for the first mesh.
const Keys dense_heat{"gas.knudsen=3e-3", "solve.order=1", "collision.operator=shakhov",
                      "accuracy=draft",
                      "boundaries={x_min: {type: wall}, x_max: {type: wall, temperature: 4}}"};

TEST(ErrorControl, TheWrittenCaseHasTheRefinedPlanAndGivesTheSameResult) {
  const ScratchFolder scratch;
  RunOptions options;
  options.folder = scratch / "result";
  const Case problem = parse_case(gap, "test", dense_heat + Keys{"accuracy=standard"});
  const RunResult first = run_case(problem, options);
  EXPECT_GT(first.planned.axes[0].edges.size(), make_plan(problem).geometry.edges[0].size());
  ASSERT_TRUE(first.summary.discretisation_error);
  EXPECT_EQ(read_result(*options.folder).summary.discretisation_error,
            first.summary.discretisation_error);
  EXPECT_THAT(read_whole_file(*options.folder / "report.html"),
              testing::HasSubstr("iscretisation error"));

  const RunResult again = run_case(read_case(*options.folder / "case.yaml"));
  EXPECT_EQ(again.fields.edges, first.fields.edges);
  EXPECT_EQ(load(again, "x_min").heat_flux, load(first, "x_min").heat_flux);
  EXPECT_THAT(again.summary.warnings, testing::IsEmpty());
}

TEST(ErrorControl, APinnedMeshIsKeptAndItsErrorIsToldWithTheCure) {
  const double exact = load(solved(gap, dense_heat + Keys{"solve.order=3"}), "x_min").heat_flux;
  const RunResult result = solved(gap, dense_heat + Keys{"domain.x.cells=8"});
  EXPECT_THAT(result.planned.axes[0].edges, testing::SizeIs(9));
  const double error = std::abs(load(result, "x_min").heat_flux / exact - 1);
  EXPECT_GT(error, 0.02);
  EXPECT_THAT(result.summary.discretisation_error,
              testing::Optional(testing::AllOf(testing::Gt(error / 2), testing::Lt(5 * error))));
  EXPECT_THAT(result.summary.warnings, warns_of("remove the domain's cells and edges"));
}

TEST(ErrorControl, PinnedNodesAreBlamedForTheirError) {
  const RunResult result = solved(gap, {"gas.knudsen=30", "collision.operator=bgk", "accuracy=fine",
                                        "velocity_grid={nodes: [8, 0, 0], modes: 16}"});
  EXPECT_THAT(result.summary.warnings, warns_of("mostly from the velocity nodes; remove"));
}

TEST(ErrorControl, ARunStoppedInItsTrialsSavesNoStateAndResumesToTheSameResult) {
  const ScratchFolder scratch;
  RunOptions options;
  options.folder = scratch / "result";
  const Case problem = parse_case(gap, "test", dense_heat);
  std::atomic<bool> stop = true;
  options.stop_requested = &stop;
  const Numerics interrupted{
      [](const Case& given, const Communicator& /*ranks*/) { return make_plan(given); },
      useful_ranks, make_solver,
      [](const Case& /*given*/, const Plan& /*plan*/, const TrialContext& /*context*/) -> Plan {
        throw Interrupted();
      }};
  EXPECT_TRUE(drive(problem, options, interrupted).stopped);
  EXPECT_TRUE(CheckpointReader(*options.folder / "checkpoint.h5").lacks("records"));
  stop = false;
  options.resume = true;
  const RunResult resumed = run_case(problem, options), straight = run_case(problem);
  EXPECT_EQ(load(resumed, "x_min").heat_flux, load(straight, "x_min").heat_flux);
  EXPECT_EQ(resumed.summary.discretisation_error, straight.summary.discretisation_error);
}

TEST(Warnings, NameASolidWhoseNormalMotionIsDropped) {
  const Keys keys = {"collision.operator=bgk", "accuracy=draft"};
  const std::string solid = "domain.solids=[{name: beam, x: [0.4, 0.6], wall: ";
  for (const char* motion :
       {"{velocity: [0.1, 0, 0]}}]", "{oscillation: {amplitude: [0.1, 0, 0], frequency: 1}}}]"}) {
    const Case problem =
        parse_case(gap, "test", keys + Keys{solid + motion, "solve={end_time: 1}"});
    EXPECT_THAT(make_plan(problem).warnings, warns_of("beam")) << motion;
  }
  const Case sliding = parse_case(gap, "test", keys + Keys{solid + "{velocity: [0, 0.1, 0]}}]"});
  EXPECT_THAT(make_plan(sliding).warnings, testing::IsEmpty());
}

}  // namespace
}  // namespace rarefy::flows
