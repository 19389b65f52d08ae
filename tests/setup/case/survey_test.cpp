#include "setup/case/survey.hpp"

#include <gmock/gmock.h>

#include "setup/case/read.hpp"

namespace rarefy {
namespace {

/// A channel between walls at y = 0 and 1, periodic along x, with these changes.
Case surveyed_channel(const std::vector<std::string>& overrides = {}) {
  return parse_case(R"(units: reduced
gas: {model: hard-sphere, knudsen: 0.1}
domain: {x: {from: 0, to: 2}, y: {from: 0, to: 1}}
initial: [{number_density: 1, temperature: 1}]
boundaries:
  x_min: periodic
  x_max: periodic
  y_min: {type: wall, temperature: 1}
  y_max: {type: wall, temperature: 2}
solve: {end_time: 1}
)",
                    "case", overrides);
}

std::vector<int> varying_with(const std::vector<std::string>& overrides) {
  const Case problem = surveyed_channel(overrides);
  return Survey(problem).varying;
}

const std::string two_regions = "initial=[{number_density: 1}, {x: [0.25, 1], number_density: 2}]";
const std::string a_step = "domain.solids=[{x: [1, 1.5], y: [0, 0.5], wall: {temperature: 1}}]";

TEST(Survey, DropsAnAxisOnlyIfNothingDiffersAlongIt) {
  const std::vector<int> across{1}, both{0, 1};
  const std::string low = "boundaries.x_min=specular", high = "boundaries.x_max=specular";
  const std::string sliding = "boundaries.y_max.velocity=[0.1, 0, 0]";
  EXPECT_EQ(varying_with({}), across);
  EXPECT_EQ(varying_with({sliding}), across);
  EXPECT_EQ(varying_with({low, high}), across);
  EXPECT_EQ(varying_with({"domain.solids=[{y: [0, 0.5], wall: {temperature: 1}}]"}), across);
  EXPECT_EQ(varying_with({low, high, sliding}), both);  // it piles the gas against a mirror
  EXPECT_EQ(varying_with({two_regions}), both);
  EXPECT_EQ(varying_with({a_step}), both);
  EXPECT_EQ(varying_with({"velocity_grid.symmetry=none"}), both);
  EXPECT_EQ(varying_with({"boundaries.y_min=periodic", "boundaries.y_max=periodic"}),
            std::vector{0});

  Case heated = surveyed_channel();
  heated.faces[side_index(1, 1)][0].wall.temperature = {
      .axis = 0, .points = {0, 2}, .values = {1, 2}};
  EXPECT_EQ(Survey(heated).varying, both);
}

TEST(Survey, FindsEachWayThatGasIsSetMoving) {
  Case forced = surveyed_channel(), shaken = forced, flowing = forced;
  EXPECT_FALSE(Survey(forced).any(&AxisSurvey::moves));
  forced.acceleration[2] = 1;
  shaken.faces[side_index(1, 0)][0].wall.oscillation = {.amplitude = {.values = {{0, 0, 1}}},
                                                        .frequency = 1};
  flowing.initial[0].streams[0].velocity[2] = 1;
  for (const Case* problem : {&forced, &shaken, &flowing}) {
    const Survey survey(*problem);
    EXPECT_TRUE(survey.axes[2].moves);
    EXPECT_FALSE(survey.axes[0].moves || survey.axes[1].moves);
  }
}

TEST(Survey, ListsEachEdgeOnceAndInOrder) {
  const Case problem = surveyed_channel({two_regions, a_step});
  const Survey survey(problem);
  EXPECT_THAT(survey.axes[0].breaks, testing::ElementsAre(0, 1, 1.5, 2));
  EXPECT_THAT(survey.axes[0].region_breaks, testing::ElementsAre(0, 0.25, 1, 1.5, 2));
  EXPECT_THAT(survey.axes[1].breaks, testing::ElementsAre(0, 0.5, 1));
  EXPECT_EQ(survey.walls.size(), 3);
  EXPECT_EQ(survey.states.size(), 2);
  EXPECT_TRUE(survey.axes[0].jumps);  // at the solid, though the axis is periodic
}

TEST(Survey, OnlyARoughWallOrAnOpeningAnchorsTheState) {
  const auto anchored = [](const std::string& top) {
    const Case problem = surveyed_channel({"boundaries.y_min=specular", "boundaries.y_max=" + top});
    return Survey(problem).anchored();
  };
  EXPECT_TRUE(anchored("{type: wall, temperature: 1, accommodation: 0.1}"));
  EXPECT_TRUE(anchored("{type: reservoir, number_density: 1, temperature: 1}"));
  EXPECT_FALSE(anchored("{type: wall, temperature: 1, accommodation: 0}"));
  EXPECT_FALSE(anchored("specular"));
  EXPECT_FALSE(anchored("vacuum"));
}

TEST(Survey, TellsTheEndsOfEachAxisApart) {
  const Case problem = surveyed_channel({"boundaries.y_min=outflow", "boundaries.y_max=vacuum"});
  const Survey survey(problem);
  const AxisSurvey &x = survey.axes[0], &y = survey.axes[1];
  EXPECT_TRUE(x.periodic && y.outflow && y.vacuum && y.jumps);
  EXPECT_FALSE(x.jumps || x.vacuum || x.reflects || y.periodic || y.opening || y.reflects);
}

}  // namespace
}  // namespace rarefy
