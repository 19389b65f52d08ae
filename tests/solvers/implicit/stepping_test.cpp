#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "solvers/implicit/runs.hpp"
#include "solvers/implicit/tableau.hpp"

namespace rarefy::implicit_runs {
namespace {

using testing::HasSubstr;
using Row = Tableau::Row;

Row product(Row first, const Row& second) {
  for (std::size_t i = 0; i < first.size(); ++i) first[i] *= second[i];
  return first;
}

double weighted(const Row& weights, const Row& values) {
  double sum = 0;
  for (const double term : product(weights, values)) sum += term;
  return sum;
}

TEST(Tableaus, MeetTheOrderConditions) {
  for (const Tableau& method : {running_tableau, starting_tableau}) {
    const auto integral = [&](const Row& values) {
      Row result{};
      for (int i = 0; i <= Tableau::last; ++i) result[i] = weighted(method.a[i], values);
      return result;
    };
    const Row one{1, 1, 1, 1, 1, 1}, c = integral(one), c2 = product(c, c);
    const std::vector<std::pair<Row, double>> trees{{one, 1},
                                                    {c, 2},
                                                    {c2, 3},
                                                    {integral(c), 6},
                                                    {product(c2, c), 4},
                                                    {product(c, integral(c)), 8},
                                                    {integral(c2), 12},
                                                    {integral(integral(c)), 24}};
    for (std::size_t tree = 0; tree < trees.size(); ++tree) {
      const auto& [values, density] = trees[tree];
      EXPECT_NEAR(weighted(method.a[Tableau::last], values), 1 / density, 1e-14);
      const double rougher = std::abs(weighted(method.third_order, values) - 1 / density);
      EXPECT_EQ(rougher < 1e-14, tree < 4) << tree;
    }
  }
}

/// The largest difference in the velocity along the plates, over theirs.
double shear_difference(const Fields& first, const Fields& second) {
  double largest = 0;
  for (std::size_t i = 0; i < first.cells.size(); ++i) {
    largest = std::max(largest, std::abs(first.cells[i].velocity[1] - second.cells[i].velocity[1]));
  }
  return largest / 0.1;
}

double worst_drift(const Outcome& outcome) {
  const Drift& drift = outcome.summary.drift;
  return std::max({drift.mass, drift.momentum, drift.energy});
}

const Keys oscillating{
    "boundaries.x_min={type: wall, temperature: 1, oscillation: {amplitude: [0, 0.1, 0], "
    "frequency: 0.4}}"};

/// The difference between the two finest of three runs whose steps halve, and the order.
std::pair<double, double> convergence(const Keys& keys, double step) {
  const auto with = [&](double dt) {
    const Outcome outcome = solved(plates, keys + Keys{fmt::format("solve.time_step={}", dt)});
    EXPECT_EQ(outcome.summary.steps, std::lround(2 / dt));
    return outcome.fields;
  };
  const Fields middle = with(step / 2);
  const double coarse = shear_difference(with(step), middle);
  const double fine = shear_difference(with(step / 4), middle);
  return {fine, std::log2(coarse / fine)};
}

// The steps are 6 to 1.5 collision times long. Stiffness and a moving wall cost about one order.
TEST(ImplicitSteps, AreOfThirdOrderOrBetterBesideAnOscillatingWall) {
  const auto [error, order] = convergence(oscillating, 0.25);
  EXPECT_LT(error, 1e-4);
  EXPECT_GT(order, 2.9);
}

TEST(SlowImplicitSteps, AreOfSecondOrderOrBetterWithTheBoltzmannOperator) {
  const auto [error, order] =
      convergence(oscillating + Keys{"collision={directions: 4}", "velocity_grid={}"}, 0.0625);
  EXPECT_LT(error, 1e-4);
  EXPECT_GT(order, 1.9);
}

TEST(ImplicitSteps, KeepToTheirToleranceAndLandOnOutputTimes) {
  const Keys keys = oscillating + Keys{"output.every=0.7"};
  const Fields exact = solved(plates, keys + Keys{"solve.tolerance=1e-5"}).fields;
  std::int64_t steps = 0;
  for (const double tolerance : {1e-2, 3e-4}) {
    const Outcome outcome =
        solved(plates, keys + Keys{fmt::format("solve.tolerance={}", tolerance)});
    EXPECT_LT(shear_difference(outcome.fields, exact), tolerance);
    EXPECT_LT(worst_drift(outcome), 0.1 * tolerance);  // the signal is 0.1
    EXPECT_GT(outcome.summary.steps, std::exchange(steps, outcome.summary.steps));
    ASSERT_EQ(outcome.snapshots.size(), 2U);
    EXPECT_EQ(outcome.snapshots[1].time, 2 * 0.7);
    EXPECT_EQ(outcome.summary.time, 2);
  }
}

TEST(ImplicitSteps, DoNotDependOnTheEndTime) {
  const History brief = solved(plates, {"solve.end_time=0.3"}).history;
  const History longer = solved(plates, {"solve.end_time=0.9"}).history;
  for (std::size_t row = 0; row + 1 < brief.rows.size(); ++row) {
    ASSERT_EQ(brief.rows[row], longer.rows[row]) << row;
  }
}

TEST(ImplicitSteps, GrowWithoutLimitOnceTheFlowIsSteady) {
  const Outcome settled = solved(plates, {"solve.end_time=100"});
  const Outcome later = solved(plates, {"solve.end_time=1e6"});
  EXPECT_LT(later.summary.steps, settled.summary.steps + 10);
  EXPECT_LT(shear_difference(settled.fields, later.fields), 1e-4);
  EXPECT_NEAR(later.summary.mass, 1, 1e-9);
}

TEST(ImplicitSteps, LeaveGasAtRestAlone) {
  const Outcome outcome =
      solved(plates, {"boundaries.x_min.velocity=[0, 0, 0]", "solve.end_time=1e3"});
  EXPECT_LT(outcome.summary.steps, 15);
  for (const CellState& cell : outcome.fields.cells) EXPECT_NEAR(cell.temperature, 1, 1e-10);
}

TEST(ImplicitSteps, AccelerateAPeriodicGasExactly) {
  const Outcome outcome = solved(plates, {"boundaries={x_min: periodic, x_max: periodic}",
                                          "acceleration=[0, 0.05, 0]", "velocity_grid={}"});
  EXPECT_NEAR(outcome.summary.mean_velocity[1], 0.1, 1e-5);
  EXPECT_NEAR(outcome.fields.cells[0].temperature, 1, 1e-5);
  EXPECT_LT(worst_drift(outcome), 1e-5);
}

// In free flight the wall meets undisturbed gas, and feels its own velocity at once.
TEST(ImplicitSteps, GiveTheFreeMolecularDragOfAnOscillatingWall) {
  const Outcome outcome =
      solved(plates, oscillating +
                         Keys{"collision.operator=none", "solve.end_time=0.2", "velocity_grid={}"});
  EXPECT_NEAR(outcome.summary.boundaries[0].mean.traction[1],
              -0.1 * std::sin(0.16 * pi) / std::sqrt(2 * pi), 1e-5);
}

TEST(ImplicitSteps, WarnIfTheyArePinnedTooLong) {
  const auto warnings = [](const char* step) {
    return solved(plates, oscillating + Keys{step, "velocity_grid={}"}).summary.warnings;
  };
  EXPECT_THAT(warnings("solve.time_step=2"), testing::ElementsAre(HasSubstr("solve.time_step")));
  EXPECT_THAT(warnings("solve.time_step=0.25"), testing::IsEmpty());
}

TEST(ImplicitSteps, StopAtAStepThatDivergesAndKeepTheLastGoodState) {
  const Outcome outcome =
      run(plates, {"gas.knudsen=100", "acceleration=[0, 3, 0]", "velocity_grid.centre=0",
                   "solve.end_time=40", "solve.time_step=20"});
  EXPECT_FALSE(outcome.summary.converged);
  EXPECT_THAT(outcome.summary.failure, HasSubstr("Lower solve.time_step"));
  for (const CellState& cell : outcome.fields.cells) EXPECT_NEAR(cell.number_density, 1, 1e-12);
}

TEST(SlowImplicitSteps, AccountForWallsOpeningsAndForcesIn2DAnd3D) {
  const Keys box{"domain={x: {from: 0, to: 1, cells: 3}, y: {from: 0, to: 1, cells: 3}}",
                 "boundaries.x_max={type: pressure, pressure: 1.05, temperature: 1}",
                 "boundaries.y_min={type: wall, temperature: 1.1, accommodation: 0.7}",
                 "boundaries.y_max=specular",
                 "acceleration=[0.02, -0.03, 0]",
                 "velocity_grid.nodes=[6, 6, 0]"};
  const Keys cube{"domain.z={from: 0, to: 1, cells: 2}", "boundaries.z_min=specular",
                  "boundaries.z_max={type: wall, temperature: 1}", "velocity_grid.nodes=6"};
  for (const Keys& keys : {box, box + cube}) {
    const Outcome outcome = solved(plates, keys);
    EXPECT_GT(std::abs(outcome.summary.mass - 1), 0.005);
    EXPECT_LT(worst_drift(outcome), 6e-3 * 0.1);  // the tolerance, of a signal of 0.1
  }
}

}  // namespace
}  // namespace rarefy::implicit_runs
