#include <fmt/format.h>

#include "flows/flows.hpp"
#include "setup/planner/riemann.hpp"

namespace rarefy::flows {
namespace {

const Keys small_tube{"accuracy=draft", "gas.knudsen=0.1", "domain.x.cells=16",
                      "velocity_grid.nodes=[12, 0, 0]"};

double worst_drift(const RunResult& result) {
  const Drift& drift = result.summary.drift;
  return std::max({drift.mass, drift.momentum, drift.energy});
}

/// A density wave in free flight decays as exp(-k^2 t^2 / 2).
double wave_error(int cells, bool stretched) {
  Case problem = parse_case(
      tube, "wave",
      {"collision.operator=none", "boundaries={x_min: {type: periodic}, x_max: {type: periodic}}",
       "velocity_grid={modes: [20, 16, 16], nodes: 0}"});
  std::vector<double>& edges = problem.axes[0].edges;
  for (int i = 0; i <= cells; ++i)
    edges.push_back(1.0 * i / cells +
                    (stretched && i < cells ? 0.06 * std::sin(2 * pi * i / cells) : 0));
  const auto mean_wave = [&](int i) {
    return (std::sin(2 * pi * edges[i + 1]) - std::sin(2 * pi * edges[i])) /
           (2 * pi * (edges[i + 1] - edges[i]));
  };
  problem.initial.clear();
  for (int i = 0; i < cells; ++i) {
    problem.initial.push_back(
        {{Range{edges[i], edges[i + 1]}}, {{1 + 0.1 * mean_wave(i), 1, {}, {}, {}}}});
  }
  const Fields fields = run_case(problem).fields;
  double error = 0;
  for (int i = 0; i < cells; ++i) {
    error += std::abs(fields.cells[i].number_density - 1 -
                      0.1 * mean_wave(i) * std::exp(-0.5 * square(0.4 * pi))) /
             cells;
  }
  return error / 0.1;
}

TEST(Transport, IsAtLeastSecondOrderOnEqualAndStretchedCells) {
  for (const bool stretched : {false, true}) {
    const double coarse = wave_error(96, stretched), fine = wave_error(192, stretched);
    EXPECT_LT(fine, 2e-5);
    EXPECT_GT(std::log2(coarse / fine), 1.9);
  }
}

TEST(SlowTransport, GivesTheExactFreeMolecularShockTube) {
  const Fields fields = solved(tube, {"collision.operator=none", "solve.end_time=0.1"}).fields;
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    const double u = (centre(fields, i) - 0.5) / 0.1;
    const double exact =
        0.5 * std::erfc(u / std::sqrt(2.0)) + 0.0625 * std::erfc(-u / std::sqrt(1.6));
    EXPECT_NEAR(fields.cells[i].number_density, exact, 0.003 * 0.875);
  }
}

TEST(Strang, IsSecondOrderInTime) {
  const Keys keys =
      small_tube + Keys{"collision.operator=bgk", "gas.knudsen=0.5", "solve.end_time=0.16"};
  // Every step is a whole number of the same transport sub-steps, so only the splitting differs.
  const auto run = [&](double dt) {
    return solved(tube,
                  keys + Keys{"velocity_grid.half_width=7", fmt::format("solve.time_step={}", dt)})
        .fields;
  };
  const Fields middle = run(0.04);
  const double coarse = rms_difference(run(0.08), middle, temperature),
               fine = rms_difference(run(0.02), middle, temperature);
  EXPECT_LT(fine, 1e-3);
  EXPECT_NEAR(std::log2(coarse / fine), 2, 0.3);
}

TEST(Strang, ConservesInAClosedBoxWithOrWithoutSymmetry) {
  const Keys keys =
      small_tube + Keys{"solve.end_time=0.3", "collision={directions: 4, precision: double}"};
  const RunResult folded = solved(tube, keys),
                  whole = solved(tube, keys + Keys{"velocity_grid.symmetry=none"});
  EXPECT_LT(worst_drift(folded), 1e-13);
  EXPECT_LT(worst_drift(whole), 1e-13);
  EXPECT_NEAR(folded.summary.mass, 0.5625, 1e-13);
  EXPECT_LT(rms_difference(folded.fields, whole.fields, temperature), 1e-11);
  EXPECT_LT(folded.summary.transforms, 0.5 * whole.summary.transforms);
}

TEST(Strang, AccountsForWallsOpeningsAndForcesIn2D) {
  const RunResult result =
      solved(square_box, {"solve={end_time: 0.2}", "collision.operator=bgk", "domain.x.cells=6",
                          "domain.y.cells=6",
                          "domain.solids=[{name: post, x: [0.3, 0.6], y: [0, 0.4], wall: "
                          "{temperature: 1.2, accommodation: 0.7}}]",
                          "boundaries.x_min={type: pressure, pressure: 1.3, temperature: 1}",
                          "boundaries.x_max={type: vacuum}", "acceleration=[0.1, -0.2, 0]",
                          "velocity_grid={modes: 16, nodes: [10, 10, 0]}"});
  EXPECT_LT(worst_drift(result), 1e-13);
  EXPECT_NEAR(load(result, "x_min").pressure, 1.3, 1e-9);
  EXPECT_NEAR(load(result, "post").mass_flux, 0, 1e-14);
  EXPECT_LT(load(result, "post").heat_flux, 0);
}

TEST(Strang, LandsOnOutputTimesAndNeverLowersEntropy) {
  const RunResult result = solved(R"(
      {units: reduced, gas: {model: hard-sphere}, solve: {end_time: 6.1}, output: {every: 0.7},
       initial: [{streams: [{number_density: 0.6, velocity: [1, 0, 0]}, {number_density: 0.4, velocity: [-1.5, 0, 0]}]}]})");
  const History& history = result.history;
  const auto column = std::find(history.columns.begin(), history.columns.end(), "entropy") -
                      history.columns.begin();
  std::vector<double> times{0};
  for (std::size_t row = 1; row < history.rows.size(); ++row) {
    EXPECT_GT(history.rows[row][column] - history.rows[row - 1][column], -1e-6);
    times.push_back(history.rows[row][0]);
  }
  EXPECT_NEAR(history.rows.back()[column], 1.5 * (1 + std::log(2 * pi * 1.5)), 1e-3);
  EXPECT_THAT(times, testing::IsSupersetOf({0.7, 3 * 0.7, 8 * 0.7, 6.1}));
}

TEST(Strang, AcceleratesAUniformGasExactly) {
  const CellState cell =
      solved(R"({units: reduced, gas: {model: hard-sphere}, accuracy: draft, solve: {end_time: 2},
                                    initial: [{number_density: 1}], acceleration: [0.5, 0, 0]})")
          .fields.cells[0];
  EXPECT_NEAR(cell.velocity[0], 1, 1e-12);
  EXPECT_NEAR(cell.temperature, 1, 1e-12);
}

// In free flight the wall meets undisturbed gas, and feels its own velocity at once.
TEST(Strang, OscillatingWallFeelsTheFreeMolecularDrag) {
  const RunResult result =
      solved(gap, {"accuracy=draft", "collision.operator=none", "solve={end_time: 0.1}",
                   "boundaries.x_min={type: wall, temperature: 1, oscillation: {amplitude: [0, "
                   "0.2, 0], frequency: 2}}"});
  EXPECT_NEAR(load(result, "x_min").traction[1], -0.2 * std::sin(0.4 * pi) / std::sqrt(2 * pi),
              1e-5);
}

TEST(Strang, WarnsOfEachBadGridAndNamesItsKey) {
  const auto warnings = [](const Keys& keys) {
    return run_case(parse_case(tube, "test", small_tube + keys)).summary.warnings;
  };
  EXPECT_THAT(warnings({}), testing::ElementsAre(testing::HasSubstr("remove the domain's cells")));
  EXPECT_THAT(warnings({"velocity_grid.half_width=4"}), warns_of("velocity_grid.half_width"));
  EXPECT_THAT(warnings({"velocity_grid.modes=[16, 10, 10]"}), warns_of("too coarse"));
  EXPECT_THAT(warnings({"solve.time_step=0.2"}), warns_of("solve.time_step"));
}

TEST(Strang, StopsAtANegativeDensityAndKeepsTheLastGoodState) {
  Case problem = parse_case(tube, "test", small_tube + Keys{"collision.operator=none"});
  // Grad's distribution with a huge heat flux is very negative, and soon so is the density.
  RunOptions options;
  options.start_from = Fields{0,
                              {{0, 0.5, 1}},
                              {{false, 1, {}, 1, 1, {1, 1, 1}, {300, 0, 0}},
                               {false, 1e-3, {}, 1, 1e-3, {1e-3, 1e-3, 1e-3}}}};
  const RunResult result = run_case(problem, options);
  EXPECT_FALSE(result.summary.converged);
  EXPECT_THAT(result.summary.failure, testing::HasSubstr("a negative density in cell"));
  for (const CellState& cell : result.fields.cells) EXPECT_GE(cell.number_density, 0);
}

TEST(SlowShockTube, ReachesTheEulerSolutionWithoutRinging) {
  const RunResult result = solved(tube, {"gas.knudsen=1e-5", "accuracy=draft"});
  EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
  EXPECT_THAT(result.summary.notes, warns_of("captured"));
  const auto [left, right] = riemann_states({1, {}, 1}, {0.125, {}, 0.8}, 0, 5.0 / 3);
  const auto at = [&](double x) {
    return result.fields.cells[static_cast<std::size_t>(x * result.fields.cells.size())];
  };
  EXPECT_NEAR(at(0.57).number_density, left.density, 0.003);
  EXPECT_NEAR(at(0.78).number_density, right.density, 0.003);
  EXPECT_NEAR(at(0.78).velocity[0], right.velocity[0], 0.003);
  const double shock = 0.5 + 0.2 * right.density * right.velocity[0] / (right.density - 0.125);
  EXPECT_NEAR(at(shock - 0.02).number_density, right.density, 0.005);
  EXPECT_NEAR(at(shock + 0.02).number_density, 0.125, 0.003);
  for (const CellState& cell : result.fields.cells)
    EXPECT_LT(cell.velocity[0], 1.01 * right.velocity[0]);
}

TEST(SlowShockTube, AdaptiveDirectionsHalveTheTransformsWithinATenthOfAPercent) {
  const RunResult adaptive = solved(tube, {"domain.x.cells=100"});
  const RunResult fixed = solved(tube, {"domain.x.cells=100", "collision.directions=8"});
  EXPECT_LT(adaptive.summary.transforms, fixed.summary.transforms / 2);
  for (const int level : {0, 4, 6, 8}) {
    EXPECT_THAT(adaptive.fields.cells,
                testing::Contains(testing::Field(&CellState::directions, level)));
  }
  for (const Field field : {density, speed, temperature})
    EXPECT_LT(rms_difference(adaptive.fields, fixed.fields, field), 1e-3);
}

TEST(SlowShockTube, ExpansionsStayPositiveAndWarnOfTheThinGas) {
  for (const Keys& keys : {Keys{"initial.1.number_density=1e-4"},
                           Keys{"initial=[{number_density: 1}]", "boundaries.x_max.type=vacuum"}}) {
    const RunResult result = solved(tube, keys + Keys{"accuracy=draft", "domain.x.cells=60"});
    // What is on its way into a vacuum is a trace, which the accuracy does not cover.
    const bool thin = keys.size() == 1;
    EXPECT_EQ(testing::Value(result.summary.warnings, warns_of("thin gas is not resolved")), thin);
    EXPECT_LT(worst_drift(result), 1e-12);
    for (const CellState& cell : result.fields.cells)
      EXPECT_TRUE(cell.number_density > 0 && cell.temperature > 0);
  }
}

}  // namespace
}  // namespace rarefy::flows
