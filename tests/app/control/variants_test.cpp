#include "app/control/variants.hpp"

#include <gmock/gmock.h>

#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

Plan tube_plan() {
  return make_plan(parse_case(R"(
units: reduced
gas: {model: hard-sphere, knudsen: 0.01}
domain: {x: [0, 1], solids: [{x: [0.83, 0.87], wall: {}}]}
initial: [{number_density: 1}, {x: [0, 0.371], number_density: 4}]
boundaries: {x_min: specular, x_max: {type: wall}}
solve: {end_time: 0.2}
)",
                              "tube", {}));
}

TEST(Variants, AScaledMeshKeepsItsJumpsAndSolids) {
  const Plan plan = tube_plan();
  const auto cells = static_cast<double>(plan.geometry.edges[0].size() - 1);
  for (const double factor : {0.5, 0.71, 2.0, 4.0}) {
    const Plan other = scaled(plan, factor);
    const std::vector<double>& edges = other.geometry.edges[0];
    EXPECT_NEAR(static_cast<double>(edges.size() - 1), cells / factor, 2);
    EXPECT_EQ(std::ranges::adjacent_find(edges, std::greater_equal{}), edges.end());
    for (const double x : {0.0, 0.371, 0.83, 0.87, 1.0})
      EXPECT_THAT(edges, testing::Contains(testing::DoubleNear(x, 1e-12))) << factor;
    EXPECT_DOUBLE_EQ(other.solve.time_step, factor * plan.solve.time_step);
  }
}

TEST(Variants, ATrialChangesNeitherTheMeshNorTheNodesAlongIt) {
  const Plan plan = tube_plan(), trial = trial_of(plan, Operator::shakhov);
  EXPECT_EQ(trial.collision.model, Operator::shakhov);
  EXPECT_EQ(trial.geometry.edges, plan.geometry.edges);
  EXPECT_EQ(trial.velocity.axes[0], plan.velocity.axes[0]);
  EXPECT_LE(trial.velocity.grid().size(), plan.velocity.grid().size());
  EXPECT_GT(richer_nodes(trial).velocity.grid()[0].size(), trial.velocity.grid()[0].size());
}

}  // namespace
}  // namespace rarefy
