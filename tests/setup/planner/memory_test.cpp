#include "setup/planner/memory.hpp"

#include <gmock/gmock.h>

#include "base/core/errors.hpp"
#include "setup/case/read.hpp"
#include "setup/planner/planner.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Plan cavity_of(int nx, int ny, const std::string& method = "sweep") {
  return make_plan(read_case(RAREFY_SOURCE_DIR "/cases/cavity/case.yaml",
                             {"domain.x.cells=" + std::to_string(nx),
                              "domain.y.cells=" + std::to_string(ny), "solve.method=" + method}));
}

TEST(Memory, AMarchingRankHoldsAtLeastItsWholeLayersOfF) {
  const Plan plan = cavity_of(100, 300, "strang");
  const double layer = 8.0 * 100 * plan.velocity.grid().size();
  EXPECT_GT(memory_needed(plan, 1, 7), 43 * layer);
  EXPECT_LT(memory_needed(plan, 1, 7), memory_needed(plan, 1, 1));
  EXPECT_EQ(memory_needed(plan, 1, 299), memory_needed(plan, 1, 150));  // two layers in each
}

TEST(Memory, RanksBeyondTheTilesDoNotHelp) {
  EXPECT_EQ(working_ranks(cavity_of(100, 300, "strang"), 1000), 300);
  const Plan plan = cavity_of(128, 256);
  const int tiles = Mesh(plan.geometry).tiles().count();
  EXPECT_GT(tiles, 256);
  EXPECT_EQ(working_ranks(plan, 1000), tiles);
  EXPECT_EQ(memory_needed(plan, 1, 1000), memory_needed(plan, 1, tiles));
}

TEST(Memory, WhatEveryRankRepeatsMustFitOnEach) {
  const Plan plan = cavity_of(40, 40);
  const double whole = memory_needed(plan, 1);
  EXPECT_THAT([&] { require_memory(plan, 1, 0.99 * whole); },
              ThrowsMessage<InputError>(HasSubstr("more machines")));
  // Together these ranks have twice the memory that one would need.
  EXPECT_THAT([&] { require_memory(plan, 1, whole / 20, 40); },
              ThrowsMessage<InputError>(
                  testing::AllOf(HasSubstr("on each of 40 ranks"), HasSubstr("fewer ranks"))));
}

}  // namespace
}  // namespace rarefy
