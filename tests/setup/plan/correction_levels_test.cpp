#include "setup/plan/correction_levels.hpp"

#include <gmock/gmock.h>

#include "setup/case/read.hpp"
#include "setup/plan/cell_counts.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

Plan dense_box(int cells, const std::string& key = "solve.order=1") {
  const std::string count = std::to_string(cells);
  return make_plan(parse_case(R"(
units: reduced
gas: {model: hard-sphere, knudsen: 0.001}
domain:
  x: {to: 1}
  y: {to: 1}
  solids: [{x: [0.3, 0.3], y: [0, 0.45], wall: {temperature: 1.1}}]
boundaries: {x_min: wall, x_max: wall, y_min: wall, y_max: wall}
solve: {steady: true, order: 1}
)",
                              "test", {"domain.x.cells=" + count, "domain.y.cells=" + count, key}));
}

TEST(CorrectionLevels, AreNoneForASmallMesh) {
  EXPECT_TRUE(correction_levels(dense_box(8)).empty());
}

TEST(CorrectionLevels, NestAndKeepTheSolids) {
  const Plan plan = dense_box(100);
  const std::vector<CorrectionLevel> levels = correction_levels(plan);
  ASSERT_GT(levels.size(), 2);
  const Geometry* finer = &plan.geometry;
  for (const CorrectionLevel& level : levels) {
    for (const int a : {0, 1}) {
      EXPECT_TRUE(std::ranges::includes(finer->edges[a], level.geometry.edges[a]));
      EXPECT_THAT(level.geometry.edges[a], testing::Contains(a == 0 ? 0.3 : 0.45));
    }
    EXPECT_LE(cell_count(level.geometry), (finer == &plan.geometry ? 1 : 0.5) * cell_count(*finer));
    finer = &level.geometry;
  }
}

TEST(CorrectionLevels, ServeAVacuumAsTheyDoWalls) {
  EXPECT_FALSE(correction_levels(dense_box(30)).empty());
  EXPECT_FALSE(correction_levels(dense_box(30, "boundaries.x_max=vacuum")).empty());
}

TEST(CorrectionLevels, MergeLongCellsBeforeTheyLowerTheDegree) {
  Plan plan = dense_box(30, "solve.order=2");
  plan.scales.shortest_path = 1e-9;
  for (const int a : {0, 1}) {
    plan.geometry.edges[a].clear();
    for (int i = 0; i <= 20; ++i) plan.geometry.edges[a].push_back(i / 20.0);
  }
  EXPECT_EQ(correction_levels(plan).at(1).order, 1);
  plan.geometry.edges[0].insert(plan.geometry.edges[0].begin() + 1, 1e-4);
  EXPECT_EQ(correction_levels(plan).at(1).order, 2);
}

TEST(CorrectionLevels, TakeMemoryInProportionToTheCells) {
  const CorrectionBytes small = correction_bytes(dense_box(100)),
                        large = correction_bytes(dense_box(316));
  EXPECT_LT(large.shared, 11 * small.shared);
  EXPECT_LT(large.repeated, 0.05 * large.shared);
}

}  // namespace
}  // namespace rarefy
