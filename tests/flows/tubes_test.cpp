#include <fmt/format.h>

#include <algorithm>

#include "flows/flows.hpp"
#include "setup/case/write.hpp"
#include "setup/planner/planner.hpp"
#include "setup/planner/riemann.hpp"

// The Strang solver in dense gas, and flows whose cells have collision boxes of their own.

namespace rarefy::flows {
namespace {

/// A periodic gas, whose velocity along an axis is a sine wave of this amplitude.
Fields wave_after(double knudsen, int axis, double amplitude, const Keys& keys) {
  constexpr int cells = 200;
  Case problem = parse_case(
      tube, "wave",
      Keys{fmt::format("gas.knudsen={}", knudsen), fmt::format("domain.x.cells={}", cells),
           "boundaries={x_min: periodic, x_max: periodic}"} +
          keys);
  problem.initial.clear();
  for (int i = 0; i < cells; ++i) {
    State state{.number_density = 1, .temperature = 1};
    state.velocity[axis] = amplitude * std::sin(2 * pi * (i + 0.5) / cells);
    problem.initial.push_back({{Range{1.0 * i / cells, (i + 1.0) / cells}}, {state}});
  }
  const RunResult result = run_case(problem);
  EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
  return result.fields;
}

/// The amplitude of the first harmonic, with this phase.
template <class Value>
double harmonic(const Fields& fields, double phase, Value value) {
  double sum = 0;
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    sum += value(fields.cells[i]) * std::sin(2 * pi * centre(fields, i) + phase);
  }
  return 2 * sum / static_cast<double>(fields.cells.size());
}

/// Of hard spheres at n = T = 1 (Pekeris and Alterman, 1957).
double viscosity_at(double knudsen) { return 1.016034 * 5 * std::sqrt(2 * pi) / 16 * knudsen; }

TEST(SlowDenseGas, AShearWaveShowsTheViscosityAtStepsOfManyCollisionTimes) {
  constexpr double knudsen = 1e-3;
  for (const double collision_times : {0.7, 2.0, 6.0}) {
    const auto amplitude = [&](int steps) {
      const double dt = collision_times * viscosity_at(knudsen);
      const Fields fields =
          wave_after(knudsen, 1, 1e-3,
                     {"accuracy=draft", "velocity_grid={modes: 24, half_width: 7.8}",
                      "collision.operator=shakhov",
                      fmt::format("solve={{time_step: {}, end_time: {}}}", dt, steps * dt)});
      return harmonic(fields, 0, [](const CellState& cell) { return cell.velocity[1]; });
    };
    const double rate =
        std::log(amplitude(24) / amplitude(44)) / (20 * collision_times * viscosity_at(knudsen));
    EXPECT_NEAR(rate / (square(2 * pi) * viscosity_at(knudsen)), 1, 0.003) << collision_times;
  }
}

// Sound loses its energy at the rate k^2 (4/3 viscosity + (gamma - 1) conductivity / c_p).
TEST(SlowDenseGas, SoundShowsTheViscosityAndConductivityAtTheDefaultSteps) {
  constexpr double gamma = 5.0 / 3, prandtl = 2.0 / 3;
  const double period = 1 / std::sqrt(gamma);
  for (const double knudsen : {1e-3, 3e-3}) {
    const auto energy = [&](int periods) {
      const Fields fields =
          wave_after(knudsen, 0, 1e-4,
                     {"collision.operator=shakhov",
                      fmt::format("solve={{method: strang, end_time: {}}}", periods * period)});
      return square(harmonic(fields, 0, speed)) +
             square(harmonic(fields, pi / 2, [](const CellState& cell) { return cell.pressure; })) /
                 gamma;
    };
    const double exact = square(2 * pi) * viscosity_at(knudsen) * (4.0 / 3 + (gamma - 1) / prandtl);
    EXPECT_NEAR(std::log(energy(1) / energy(2)) / (period * exact), 1, 0.003) << knudsen;
  }
}

TEST(SlowDenseGas, APressureRatioOfAThousandGivesRiemannsSolution) {
  const Keys keys{"gas={model: vhs, omega: 0.81, knudsen: 1e-7}",
                  "initial.1={x: [0.5, 1], number_density: 0.001}"};
  constexpr double gamma = 5.0 / 3;
  const auto [driver, shocked] = riemann_states({1, {}, 1}, {0.001, {}, 1}, 0, gamma);
  const double u = shocked.velocity[0],
               shock_speed = u * shocked.density / (shocked.density - 0.001);

  const double before = 0.48 / shock_speed;
  const RunResult early = solved(tube, keys + Keys{fmt::format("solve.end_time={}", before)});
  // The contact spreads over some cells, and its temperature, which rises 20 times, lags as far.
  EXPECT_THAT(early.summary.warnings,
              testing::ElementsAre(testing::HasSubstr("is largest in the temperature")));
  EXPECT_THAT(early.summary.notes, testing::ElementsAre(testing::HasSubstr("captured")));
  const auto at = [&](double velocity) {
    const std::vector<double>& edges = early.fields.edges[0];
    return early.fields
        .cells[std::ranges::upper_bound(edges, 0.5 + velocity * before) - edges.begin() - 1];
  };
  const CellState plateau = at(0.5 * (u + shock_speed));
  EXPECT_NEAR(plateau.number_density / shocked.density, 1, 0.005);
  EXPECT_NEAR(plateau.temperature / shocked.theta, 1, 0.005);
  EXPECT_NEAR(plateau.velocity[0] / u, 1, 0.005);

  EXPECT_GT(at(0.995 * shock_speed).number_density, (shocked.density + 0.001) / 2);
  EXPECT_LT(at(1.005 * shock_speed).number_density, (shocked.density + 0.001) / 2);
  EXPECT_NEAR(at(u - 0.25).number_density / driver.density, 1, 0.005);

  Macro image = shocked;
  image.velocity[0] = -u;
  const Macro stopped = riemann_states(shocked, image, 0, gamma)[0];
  const RunResult late = solved(
      tube,
      keys + Keys{"domain.x.cells=400", fmt::format("solve.end_time={}", 0.55 / shock_speed)});
  EXPECT_NEAR(load(late, "x_max").pressure / (stopped.density * stopped.theta), 1, 0.005);
}

TEST(Tube, AnEndWallFeelsNoDipAheadOfAShock) {
  for (const char* knudsen : {"1e-3", "1e-6"}) {
    const History history =
        solved(tube, {"accuracy=draft", "domain.x={from: 0, to: 1, cells: 24, spacing: uniform}",
                      std::string("gas.knudsen=") + knudsen,
                      "initial.1={x: [0.5, 1], number_density: 0.03}",
                      "boundaries.x_max={type: wall}", "solve.end_time=0.25"})
            .history;
    const auto column =
        std::ranges::find(history.columns, "x_max.traction_x") - history.columns.begin();
    EXPECT_GT(history.rows.back()[column], 5 * 0.03);
    for (const auto& row : history.rows) ASSERT_GT(row[column], 0.995 * 0.03) << "at " << row[0];
  }
}

TEST(Tube, TheMeshFitsTheDiaphragmAndOnlyTheWallThatIsReached) {
  const Plan plan = make_plan(
      parse_case(tube, "test",
                 {"gas.knudsen=1e-5", "initial.1.x=[0.6123, 1]",
                  "boundaries={x_min: {type: wall}, x_max: {type: wall, temperature: 0.8}}",
                  "solve.end_time=0.3"}));
  const std::vector<double>& edges = plan.geometry.edges[0];
  EXPECT_THAT(edges, testing::Contains(0.6123));
  EXPECT_LT(1 - edges[edges.size() - 2], 0.1 * edges[1]);
}

TEST(SlowTube, LocalBoxesAndRingsAgreeWithOneBox) {
  const Keys keys{"gas.knudsen=0.05", "domain.x.cells=30", "collision.directions=8"};
  const RunResult rings = solved(tube, keys);
  const RunResult one =
      solved(tube, keys + Keys{"velocity_grid={modes: [32, 28, 28], half_width: 9.5}"});
  EXPECT_EQ(rings.planned.velocity_grid.local_boxes, true);
  EXPECT_EQ(one.fields.cells[15].modes, 32);
  EXPECT_LT(rings.fields.cells[15].modes, 32);
  EXPECT_LT(rings.summary.transforms, one.summary.transforms / 2);
  for (const Field field : {density, speed, temperature}) {
    EXPECT_LT(rms_difference(rings.fields, one.fields, field), 3e-3);  // the promise
  }
}

TEST(Tube, ItsWrittenCaseGivesTheSameBits) {
  const RunResult first =
      solved(tube, {"accuracy=draft", "domain.x.cells=12", "solve.end_time=0.05"});
  const RunResult again = solved(to_yaml(first.planned));
  EXPECT_EQ(again.history.rows, first.history.rows);
}

TEST(SlowShock, ConvergesAtMachTenWithConstantFluxes) {
  const Case problem = parse_case(
      "{units: reduced, gas: {model: hard-sphere}, "
      "shock: {mach: 10, upstream: {}}}");
  const RunResult result = run_case(problem);
  EXPECT_TRUE(result.summary.converged) << result.summary.failure;
  const double u = problem.faces[0][0].state.velocity[0];
  for (const CellState& cell : result.fields.cells) {
    const double v = cell.velocity[0], n = cell.number_density;
    const double energy =
        v * (0.5 * n * v * v + 1.5 * cell.pressure + cell.stress[0]) + cell.heat_flux[0];
    ASSERT_NEAR(n * v / u, 1, 1e-4);
    ASSERT_NEAR((n * v * v + cell.stress[0]) / (u * u + 1), 1, 1e-4);
    ASSERT_NEAR(energy / (u * (0.5 * u * u + 2.5)), 1, 1e-4);
  }
}

}  // namespace
}  // namespace rarefy::flows
