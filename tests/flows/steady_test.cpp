#include <fmt/format.h>

#include "base/core/errors.hpp"
#include "flows/flows.hpp"

namespace rarefy::flows {
namespace {

const Keys heated{"boundaries.x_min={type: wall, temperature: 1}",
                  "boundaries.x_max={type: wall, temperature: 1.5}"};

Keys sliding_at(double wall_speed) {
  return {fmt::format("boundaries.x_min.velocity.1={}", -wall_speed),
          fmt::format("boundaries.x_max.velocity.1={}", wall_speed)};
}

double shear(const RunResult& result) { return load(result, "x_min").traction[1]; }

TEST(Steady, GivesTheExactFreeMolecularStressAtAnyAccommodation) {
  for (const double alpha : {1.0, 0.4}) {
    const RunResult result = solved(
        gap, {"collision.operator=none", fmt::format("boundaries.x_min.accommodation={}", alpha),
              fmt::format("boundaries.x_max.accommodation={}", alpha)});
    EXPECT_NEAR(shear(result) / (0.6 / std::sqrt(2 * pi) * alpha / (2 - alpha)), 1, 2e-4);
  }
}

TEST(Steady, CellsConvergeAtTheirOrder) {
  const auto thickness = [](int cells) {
    return solved(
               "{units: reduced, gas: {model: hard-sphere}, shock: {mach: 1.5}, collision: "
               "{operator: bgk}, accuracy: draft}",
               {fmt::format("domain.x={{from: -30, to: 30, cells: {}}}", cells),
                "solve={order: 1, tolerance: 1e-7}"})
        .fields;
  };
  const Fields exact = thickness(160);
  const double coarse = rms_difference(thickness(20), exact, density),
               fine = rms_difference(thickness(40), exact, density);
  EXPECT_LT(fine, 1e-3);
  EXPECT_GT(std::log2(coarse / fine), 1.9);
}

TEST(Steady, ConvergesToTheOneMaxwellianThatAnswersIt) {
  const Keys common{"accuracy=draft", "gas.knudsen=0.3", "initial.0.temperature=1.3"};
  for (const std::string wall :
       {"", ", accommodation: 0.1",
        ", model: cercignani-lampis, normal_accommodation: 0.3, tangential_accommodation: 0.6"}) {
    Case problem = parse_case(
        gap, "test",
        common +
            Keys{"boundaries.x_min={type: wall, temperature: 1, velocity: [0, 0.4, 0]" + wall + "}",
                 "boundaries.x_max={type: wall, temperature: 1, velocity: [0, 0.4, 0]" + wall +
                     "}"});
    RunOptions from_rest;  // the first guess would be the answer
    from_rest.start_from = Fields{0, {}, {{false, 1, {}, 1.1, 1.1, {1.1, 1.1, 1.1}}}};
    const RunResult result = run_case(problem, from_rest);
    EXPECT_TRUE(result.summary.converged) << result.summary.failure;
    for (const CellState& cell : result.fields.cells) {
      ASSERT_NEAR(cell.velocity[1], 0.4, 1e-6);
      ASSERT_NEAR(cell.temperature, 1, 1e-6);
    }
  }
  const CellState mixed = solved(tube, {"accuracy=draft", "solve={steady: true}"}).fields.cells[0];
  EXPECT_NEAR(mixed.number_density, 0.5625, 1e-9);
  EXPECT_NEAR(mixed.pressure, 0.55, 1e-9);
}

TEST(Steady, HoldsTheBarometricLaw) {
  const Fields fields = solved(gap, sliding_at(0) + Keys{"accuracy=draft", "gas.knudsen=0.2",
                                                         "acceleration=[-0.5, 0, 0]"})
                            .fields;
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    EXPECT_NEAR(fields.cells[i].number_density,
                0.5 * std::exp(-0.5 * centre(fields, i)) / (1 - std::exp(-0.5)), 1e-3);
  }
}

TEST(Steady, SaysWhenItHasNotConvergedOrCannot) {
  const Summary cut =
      run_case(parse_case(gap, "test", {"accuracy=draft", "solve.max_iterations=1"})).summary;
  EXPECT_FALSE(cut.converged);
  EXPECT_THAT(cut.failure, testing::HasSubstr("solve.max_iterations"));
  for (const Keys& keys : {Keys{"acceleration=[0, 1, 0]"}, Keys{"boundaries.x_max.type=vacuum"}}) {
    const Summary never =
        run_case(parse_case(tube, "test", keys + Keys{"accuracy=draft", "solve={steady: true}"}))
            .summary;
    EXPECT_FALSE(never.converged);
    EXPECT_THAT(never.failure, testing::HasSubstr("no steady state"));
  }
}

TEST(Steady, NeverPassesOffAUselessVelocityGrid) {
  for (const int modes : {4, 6, 8}) {
    for (const double half_width : {2.5, 4.0, 8.0}) {
      const Keys keys{
          "accuracy=draft", "gas.knudsen=0.1", "solve.max_iterations=3",
          fmt::format("velocity_grid={{modes: {}, half_width: {}}}", modes, half_width)};
      try {
        const Summary summary = run_case(parse_case(gap, "test", keys)).summary;
        EXPECT_TRUE(!summary.converged || !summary.warnings.empty()) << keys.back();
      } catch (const InputError& error) {
        EXPECT_THAT(error.what(), testing::HasSubstr("velocity_grid.modes"));
      }
    }
  }
}

TEST(SlowSteady, TakesFewIterationsAtAnyKnudsenNumber) {
  for (const double knudsen : {0.001, 0.03, 1.0, 100.0}) {
    for (const Keys& flow : {Keys{}, heated}) {
      const Summary summary =
          solved(gap, flow + Keys{fmt::format("gas.knudsen={}", knudsen)}).summary;
      EXPECT_LE(summary.steps, knudsen == 1 ? 12 : 30);
      EXPECT_THAT(summary.warnings, testing::IsEmpty());
      EXPECT_NEAR(summary.mass, 1, 1e-6);
    }
  }
}

TEST(SlowSteady, CreepingFlowIsAsQuickAndAccurateAsAnyLinearOne) {
  for (const std::string knudsen : {"gas.knudsen=1", "gas.knudsen=0.001"}) {
    const RunResult brisk = solved(gap, sliding_at(0.04) + Keys{knudsen}),
                    creeping = solved(gap, sliding_at(4e-6) + Keys{knudsen});
    EXPECT_NEAR(1e4 * shear(creeping) / shear(brisk), 1, 5e-4);
    EXPECT_LE(creeping.summary.transforms, 1.3 * brisk.summary.transforms);
  }
}

TEST(SlowSteady, AgreesWithMarchingInTime) {
  for (const Keys& flow : {Keys{}, heated, sliding_at(0) + Keys{"acceleration=[0, 0.1, 0]"}}) {
    const Keys keys = flow + Keys{"accuracy=draft", "gas.knudsen=0.5"};
    const RunResult swept = solved(gap, keys),
                    marched = solved(gap, keys + Keys{"solve.method=strang"});
    const SurfaceLoad &a = load(swept, "x_min"), &b = load(marched, "x_min");
    const double scale = std::max(std::abs(a.traction[1]), std::abs(a.heat_flux));
    EXPECT_NEAR(a.traction[1], b.traction[1], 0.01 * scale);  // half of draft's error
    EXPECT_NEAR(a.heat_flux, b.heat_flux, 0.01 * scale);
    EXPECT_NEAR(swept.summary.mean_velocity[1], marched.summary.mean_velocity[1], 1e-3);
  }
}

TEST(SlowSteady, ConvergesFarFromEquilibrium) {
  const RunResult fast = solved(
      gap, sliding_at(3.57) + Keys{"gas.knudsen=0.1", "accuracy=draft"});  // 850 m/s in argon
  EXPECT_NEAR(load(fast, "x_min").heat_flux / (3.57 * shear(fast)), 1, 1e-3);
  const RunResult hot =
      solved(gap, heated + Keys{"boundaries.x_max.temperature=4", "gas.knudsen=0.01"});
  EXPECT_NEAR(load(hot, "x_min").heat_flux / load(hot, "x_max").heat_flux, -1, 1e-3);
}

TEST(SlowSteady, KeepsTheFluxesConstantThroughAMachFiveShock) {
  const RunResult result = solved("{units: reduced, gas: {model: hard-sphere}, shock: {mach: 5}}");
  const double upstream = 5 * std::sqrt(5.0 / 3);
  for (const CellState& cell : result.fields.cells) {
    const double u = cell.velocity[0], flow = cell.number_density * u;
    ASSERT_NEAR(flow / upstream, 1, 1e-4);
    ASSERT_NEAR((flow * u + cell.stress[0]) / (square(upstream) + 1), 1, 1e-4);
    ASSERT_NEAR((u * (flow * u / 2 + 1.5 * cell.pressure + cell.stress[0]) + cell.heat_flux[0]) /
                    (upstream * (square(upstream) / 2 + 2.5)),
                1, 1e-4);
  }
  EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
}

}  // namespace
}  // namespace rarefy::flows
