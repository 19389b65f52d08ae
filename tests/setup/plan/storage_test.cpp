#include "setup/plan/storage.hpp"

#include <gtest/gtest.h>

#include "setup/case/read.hpp"
#include "setup/case/write.hpp"
#include "setup/planner/planner.hpp"
#include "support/memory_archive.hpp"

namespace rarefy {
namespace {

/// A sliding wall with a uniform axis, so that the planner has every kind of choice to make.
Case sliding_wall(const std::vector<std::string>& overrides) {
  return parse_case(R"(units: reduced
gas: {model: vhs, omega: 0.8, knudsen: 0.2}
domain: {x: {from: 0, to: 1}, y: {from: 0, to: 1}}
initial: [{number_density: 1, temperature: 1}]
boundaries:
  x_min: {type: wall, temperature: 1}
  x_max: {type: wall, temperature: 1.5, velocity: [0, 0.5, 0]}
  y_min: periodic
  y_max: periodic
)",
                    "case", overrides);
}

/// The choices that no key of a case can pin.
auto unpinned_choices(const Plan& plan) {
  const FlowScales& s = plan.scales;
  return std::tuple(s.density, s.hottest, s.coldest, s.fastest, s.shortest_path, s.longest_path,
                    s.shortest_time, s.longest_time, s.horizon, s.thickness, s.shock_thickness,
                    s.diffusive, plan.accuracy.error, plan.accuracy.reach,
                    plan.accuracy.step_control, plan.solve.corrected, plan.geometry.varying);
}

TEST(StoredChoices, ReplaceEveryChoiceOfAnotherPlanOfTheFlow) {
  for (const char* solve : {"solve={steady: true, max_iterations: 50}", "solve={end_time: 0.3}"}) {
    SCOPED_TRACE(solve);
    const Case problem = sliding_wall({solve, "accuracy=draft"});
    const Plan saved = make_plan(problem);
    MemoryArchive archive;
    save_choices(saved, archive);

    Plan loaded = make_plan(sliding_wall({solve, "accuracy=fine", "velocity_grid.symmetry=none"}));
    loaded.scales = {};
    ASSERT_NE(to_yaml(pinned_case(problem, loaded)), to_yaml(pinned_case(problem, saved)));
    load_choices(archive, loaded);
    EXPECT_EQ(to_yaml(pinned_case(problem, loaded)), to_yaml(pinned_case(problem, saved)));
    EXPECT_EQ(unpinned_choices(loaded), unpinned_choices(saved));
    const VelocityGrid grid = loaded.velocity.grid(), expected = saved.velocity.grid();
    EXPECT_TRUE(grid.weights() == expected.weights());
    for (int a = 0; a < 3; ++a) EXPECT_TRUE(grid.velocities(a) == expected.velocities(a));
  }
}

TEST(StoredChoices, LeaveWhatAResumedRunMayChange) {
  MemoryArchive archive;
  save_choices(make_plan(sliding_wall({"solve={end_time: 0.3}", "output.every=0.1"})), archive);
  Plan longer = make_plan(sliding_wall({"solve={end_time: 0.9}", "output.every=0.2"}));
  load_choices(archive, longer);
  EXPECT_EQ(longer.solve.end_time, 0.9);
  EXPECT_EQ(longer.output.every, 0.2);
}

TEST(StoredChoices, MayBeAbsentAsInFormatOneButNotIncomplete) {
  const Plan planned = make_plan(sliding_wall({"solve={end_time: 0.3}"}));
  Plan plan = planned;
  MemoryArchive archive;
  load_choices(archive, plan);
  EXPECT_EQ(unpinned_choices(plan), unpinned_choices(planned));
  save_choices(planned, archive);
  archive.arrays.erase("plan/edges_x");
  EXPECT_THROW(load_choices(archive, plan), InputError);
}

}  // namespace
}  // namespace rarefy
