#include "setup/planner/planner.hpp"

#include <gmock/gmock.h>

#include <filesystem>

#include "base/core/errors.hpp"
#include "setup/case/read.hpp"
#include "setup/case/write.hpp"
#include "setup/planner/memory.hpp"
#include "setup/planner/riemann.hpp"

namespace rarefy {
namespace {

const std::filesystem::path shipped = std::filesystem::path(RAREFY_SOURCE_DIR) / "cases";

Case planned(const std::string& name, const std::vector<std::string>& overrides = {}) {
  return pinned_case(read_case(shipped / name / "case.yaml", overrides));
}

VelocityGrid velocity_grid_of(const Case& problem) { return make_plan(problem).velocity.grid(); }

// Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, test 1: Sod's problem.
TEST(Riemann, SolvesSodsProblem) {
  const auto [left, right] = riemann_states({1, {}, 1}, {0.125, {}, 0.8}, 0, 1.4);
  EXPECT_NEAR(left.density * left.theta, 0.30313, 1e-5);
  EXPECT_NEAR(left.velocity[0], 0.92745, 1e-5);
  EXPECT_NEAR(left.density, 0.42632, 1e-5);
  EXPECT_NEAR(right.density, 0.26557, 1e-5);
}

TEST(Plan, OfAPlannedCaseChangesNothing) {
  for (const auto& folder : std::filesystem::directory_iterator(shipped)) {
    if (!folder.is_directory()) continue;
    const std::string text = to_yaml(planned(folder.path().filename()));
    EXPECT_EQ(to_yaml(pinned_case(parse_case(text))), text) << folder;
  }
}

TEST(Plan, FindsTheSymmetriesOfTheInputs) {
  const VelocityGrid tube = velocity_grid_of(planned("shock-tube"));
  EXPECT_TRUE(tube.swap_yz() && tube[1].shape.mirrored && !tube[0].shape.mirrored);
  const VelocityGrid couette = velocity_grid_of(planned("couette"));
  EXPECT_TRUE(couette[2].shape.mirrored && !couette[1].shape.mirrored && !couette.swap_yz());
  EXPECT_FALSE(velocity_grid_of(planned("couette", {"acceleration=[0, 0, 1]"}))[2].shape.mirrored);
  EXPECT_FALSE(
      velocity_grid_of(planned("couette", {"velocity_grid.symmetry=none"}))[2].shape.mirrored);
}

TEST(Plan, MakesRoomForTheGasBehindAShock) {
  const Case piston = planned("piston");
  const double hot = piston.gas.thermal_speed(1180);  // as DSMC finds it
  EXPECT_NEAR((*piston.velocity_grid.half_width)[1] / hot, node_share * 6.5, 0.1);
}

TEST(Plan, FitsTheMeshToSolidsAndDrawsItTowardWalls) {
  for (const std::string cells : {"7", "30"}) {
    const std::vector<double> edges = planned("slit", {"domain.y.cells=" + cells}).axes[1].edges;
    EXPECT_EQ(edges.size(), std::stoul(cells) + 1);
    EXPECT_THAT(edges, testing::Contains(testing::DoubleEq(0.5e-3)));
  }
  const std::vector<double> edges = planned("couette", {"initial.0.knudsen=0.001"}).axes[0].edges;
  EXPECT_LT(edges[1], 0.2 * 1e-6);  // a fraction of the free path
  EXPECT_LT(edges.size(), 25U);
}

TEST(Plan, SweepsUnderAnyForce) {
  const Case plan = planned("poiseuille", {"initial.0.knudsen=20", "acceleration.1=5e6"});
  EXPECT_EQ(plan.solve.method, Method::sweep);
}

TEST(Plan, SaysSoIfItCannotSweepAsTheCaseAsks) {
  const Case plan = planned("couette", {"boundaries={x_min: specular, x_max: specular}",
                                        "solve.method=sweep", "collision.operator=none"});
  EXPECT_EQ(plan.solve.method, Method::strang);
  EXPECT_THAT(plan.warnings, testing::Contains(testing::HasSubstr("solve.method")));
}

TEST(Plan, RefusesWhatCannotWorkAndNamesTheKey) {
  const auto refusal = [](const char* text) {
    return testing::ThrowsMessage<InputError>(testing::HasSubstr(text));
  };
  EXPECT_THAT([] { planned("couette", {"velocity_grid.centre=100"}); },
              refusal("velocity_grid.centre"));
  EXPECT_THAT([] { planned("slit", {"domain.x.cells=1"}); }, refusal("domain.x.cells"));
  EXPECT_THAT([] { planned("cavity-3d", {"solve.order=3"}); }, refusal("solve.order"));
  EXPECT_THAT(
      [] {
        require_memory(make_plan(planned("cavity", {"domain.x.cells=9000", "domain.y.cells=9000"})),
                       1, 1e10);
      },
      refusal("domain.x.cells"));
}

}  // namespace
}  // namespace rarefy
