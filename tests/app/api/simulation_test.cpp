#include <gmock/gmock.h>
#include <unistd.h>

#include <cmath>
#include <numbers>
#include <rarefy/rarefy.hpp>

namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

constexpr double argon_mass = 6.63e-26;
constexpr double k_boltzmann = 1.380649e-23;

/// Gas at rest between plates, one of which starts to slide.
rarefy::Simulation sliding_plate() {
  rarefy::Simulation gap;
  gap.set("gas", "{model: hard-sphere, diameter: 3.658e-10}")
      .set("gas.mass", argon_mass)
      .set("domain.x", "{from: 0, to: 1 mm, cells: 16}")
      .set("initial", "[{number_density: 1e20, temperature: 300}]")
      .set("boundaries.x_min", "{type: wall, temperature: 300}")
      .set("boundaries.x_max", "{type: wall, temperature: 300, velocity: [0, 20, 0]}")
      .set("collision.operator", "none")
      .set("solve.end_time", 3e-7)
      .set("accuracy", "draft");
  return gap;
}

TEST(Simulation, GivesTheFieldsAndLoadsOfACaseBuiltInCode) {
  const rarefy::Solution solution = sliding_plate().run();
  ASSERT_TRUE(solution.converged) << solution.failure;
  EXPECT_EQ(solution.time, 3e-7);

  // Without collisions, the plate meets the gas at rest: its drag is the one-way mass flux times
  // its speed. Draft accuracy is 2%.
  const double drag =
      20 * 1e20 * std::sqrt(argon_mass * k_boltzmann * 300 / (2 * std::numbers::pi));
  EXPECT_NEAR(solution.boundary("x_max").traction[1], -drag, 0.02 * drag);

  const auto& x = solution.field("x");
  const auto& dx = solution.field("dx");
  ASSERT_EQ(x.size() + 1, solution.edges.at(0).size());
  double molecules = 0;
  for (std::size_t cell = 0; cell < x.size(); ++cell) {
    EXPECT_NEAR(x[cell] - dx[cell] / 2, solution.edges[0][cell], 1e-18);
    molecules += solution.field("number_density")[cell] * dx[cell];
  }
  EXPECT_NEAR(molecules / 1e17, 1, 1e-11);
  EXPECT_GT(solution.field("velocity_y").back(), 1);

  EXPECT_THAT([&] { return solution.field("speed"); },
              ThrowsMessage<rarefy::InputError>(HasSubstr("velocity_x")));
  EXPECT_THAT([&] { return solution.boundary("lid"); },
              ThrowsMessage<rarefy::InputError>(HasSubstr("x_max, x_min")));
}

TEST(Simulation, StopsWhenAskedAndResumesToTheSameResult) {
  const std::filesystem::path folder =
      testing::TempDir() + "rarefy-api-" + std::to_string(getpid());
  const auto gap = sliding_plate().set("solve.end_time", 1e-6);
  rarefy::RunProgress last;
  const auto part = gap.run({.folder = folder,
                             .progress = [&](const rarefy::RunProgress& now) { last = now; },
                             .should_stop = [&] { return last.steps == 2; }});
  EXPECT_FALSE(part.converged);
  EXPECT_EQ(part.steps, 2);
  EXPECT_NEAR(last.fraction, part.time / 1e-6, 1e-12);

  std::int64_t first_step = -1;
  const auto rest = gap.run({.folder = folder, .resume = true, .progress = [&](const auto& now) {
                               if (first_step < 0) first_step = now.steps;
                             }});
  EXPECT_EQ(first_step, 2);
  EXPECT_THAT(rest.field("velocity_y"),
              testing::Pointwise(testing::DoubleNear(20e-12), gap.run().field("velocity_y")));
  EXPECT_TRUE(std::filesystem::exists(folder / "profile.csv"));
  std::filesystem::remove_all(folder);
}

TEST(Simulation, LoadsAFolderAndKeepsTheLastValueOfAKey) {
  auto couette = rarefy::Simulation::from_file(RAREFY_SOURCE_DIR "/cases/couette");
  const std::string planned =
      couette.set("solve.max_iterations", 7).set("solve.max_iterations", 37).planned_yaml();
  EXPECT_THAT(planned, HasSubstr("max_iterations: 37"));
  EXPECT_THAT(rarefy::Simulation::from_yaml(planned).planned_yaml(),
              HasSubstr("max_iterations: 37"));
}

TEST(Simulation, ThrowsWhatTheCommandWouldPrint) {
  EXPECT_THAT([] { sliding_plate().set("solve.endtime", 1).run(); },
              ThrowsMessage<rarefy::InputError>(HasSubstr("end_time")));
  EXPECT_THROW(rarefy::Simulation().run(), rarefy::InputError);
  EXPECT_THROW(sliding_plate().run({.resume = true}), rarefy::InputError);
}

TEST(Simulation, LetsACallbacksExceptionThrough) {
  struct Enough {};
  EXPECT_THROW(sliding_plate().run({.progress = [](const auto&) { throw Enough(); }}), Enough);
}

TEST(Start, RefusesToChangeTheThreadsOnceRunning) {
  const int threads = rarefy::start();
  EXPECT_EQ(rarefy::start(threads), threads);
  EXPECT_THROW(rarefy::start(threads + 1), rarefy::InputError);
}

}  // namespace
