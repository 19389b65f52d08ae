#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "base/core/errors.hpp"
#include "setup/case/read.hpp"
#include "setup/case/write.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

using Changes = std::vector<std::string>;

Case start_up(const Changes& changes = {}) {
  return read_case(RAREFY_SOURCE_DIR "/cases/couette-start-up/case.yaml", changes);
}

Method method_of(const Changes& changes) { return make_plan(start_up(changes)).solve.method; }

double widest_cell(const Plan& plan) {
  const std::vector<double>& edges = plan.geometry.edges[0];
  double widest = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) widest = std::max(widest, edges[i] - edges[i - 1]);
  return widest;
}

TEST(ImplicitPlan, IsChosenForSlowSmoothFlows) {
  for (const char* change :
       {"solve.method=auto", "initial.0.knudsen=1e-4", "boundaries.x_max.temperature=300",
        "boundaries.x_min.oscillation={amplitude: [0, 5, 0], frequency: 20 kHz}",
        "acceleration=[0, 1e5, 0]", "collision.operator=bgk"}) {
    EXPECT_EQ(method_of({change}), Method::implicit) << change;
  }
}

TEST(ImplicitPlan, IsNotChosenForBriefFastOrPinnedFlowsOrForFronts) {
  for (const char* change :
       {"solve.end_time=2 us", "initial.0.knudsen=1", "boundaries.x_min.velocity=[0, 200, 0]",
        "boundaries.x_max.temperature=600", "boundaries.x_max=vacuum", "solve.method=strang",
        "solve.time_step=1 ns", "planned_for=standard", "initial.0.velocity=[30, 0, 0]",
        "initial=[{pressure: 500, temperature: 273}, {x: [0, 0.5 mm], pressure: 550, temperature: "
        "273}]"}) {
    EXPECT_EQ(method_of({change}), Method::strang) << change;
  }
}

TEST(ImplicitPlan, IsKeptByTheResultsCaseFile) {
  const Case written =
      parse_case(to_yaml(pinned_case(start_up())), "case", {"solve.end_time=1 us"});
  EXPECT_EQ(make_plan(written).solve.method, Method::implicit);
  EXPECT_EQ(make_plan(written).solve.time_step, 0);
}

TEST(ImplicitPlan, FitsTheInitialRegionsAndResolvesTheirJumpsByTheFirstOutput) {
  const Changes layers{"solve.method=implicit",
                       "initial=[{knudsen: 0.01, temperature: 273}, {x: [0, 0.37 mm], knudsen: "
                       "0.01, temperature: 273, velocity: [0, 10, 0]}]"};
  const auto with = [&](const char* every) {
    Changes changes = layers;
    changes.emplace_back(every);
    return make_plan(start_up(changes));
  };
  const Plan plan = with("output.every=0.1 us");
  EXPECT_THAT(plan.geometry.edges[0], testing::Contains(testing::DoubleEq(0.37e-3)));
  EXPECT_LT(widest_cell(plan), 2.2 * std::sqrt(2.5e-3 * 0.1e-6));  // viscosity / density is 2.5e-3
  EXPECT_THAT(plan.warnings, testing::IsEmpty());
  EXPECT_THAT(with("output.every=2 ns").warnings,
              testing::ElementsAre(testing::HasSubstr("domain.x.cells")));
}

TEST(ImplicitPlan, IsRefusedForASteadyCase) {
  const std::filesystem::path steady = RAREFY_SOURCE_DIR "/cases/couette/case.yaml";
  EXPECT_THAT([&] { read_case(steady, {"solve.method=implicit"}); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("needs an `end_time`")));
}

}  // namespace
}  // namespace rarefy
