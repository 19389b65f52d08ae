#include "app/control/control.hpp"

#include <gmock/gmock.h>

#include "base/core/pulse.hpp"
#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

/// Its first mesh is too coarse for cells of this degree.
Case dense_conduction() {
  return parse_case(R"(
units: reduced
gas: {model: hard-sphere, knudsen: 3e-3}
domain: {x: [0, 1]}
boundaries: {x_min: {type: wall}, x_max: {type: wall, temperature: 4}}
collision: {operator: shakhov}
solve: {steady: true, order: 1}
)");
}

TEST(ControlOnRanks, NoRankRefinesIfOneLacksTheMemory) {
  const Case problem = dense_conduction();
  const Plan first = make_plan(problem);
  const Communicator& ranks = Communicator::world();
  const Plan plan = controlled_plan(
      problem, first, {.ranks = ranks, .bytes = ranks.rank() + 1 == ranks.size() ? 1 : unbounded});
  EXPECT_EQ(plan.geometry.edges, first.geometry.edges);
  EXPECT_THAT(accuracy_warning(plan), testing::Optional(testing::HasSubstr("too much memory")));
}

TEST(Control, ATrialCanBeStoppedWithinAnIteration) {
  const Case problem = dense_conduction();
  int pulses = 0;
  const auto stop = [&](const SolverProgress& progress) {
    EXPECT_EQ(progress.steps, 1) << "the first trial";
    // One comes before each iteration, and this trial has two.
    if (++pulses == 5) throw Interrupted();
  };
  EXPECT_THROW(controlled_plan(problem, make_plan(problem), {.pulse = stop}), Interrupted);
}

}  // namespace
}  // namespace rarefy
