#include "linear_flows/linear.hpp"

// Oscillations between two plates, against theory and against marching in time.

namespace rarefy::flows {
namespace {

constexpr Complex unit_i{0, 1};

/// The integral of v^power exp(-i phase / v) under half a unit Gaussian, along a ray on which it
/// does not oscillate.
Complex flown(int power, double phase) {
  const Complex step = std::polar(1e-3, pi / 8);
  Complex sum = 0;
  for (int k = 0; k < 12000; ++k) {
    const Complex v = (k + 0.5) * step;
    sum += std::pow(v, power) * std::exp(-v * v / 2.0 - unit_i * phase / v);
  }
  return sum * step / std::sqrt(2 * pi);
}

TEST(FreeFlight, AShearWaveCrossesTheGapAsMoleculesDo) {
  for (const double omega : {0.1, 1.0, 5.0, 30.0}) {
    const RunResult result = trusted(shaken_gap, at(1, omega) + Keys{"collision.operator=none"});
    const Complex own = -slight * flown(1, 0);
    EXPECT_LT(miss(traction(result, "x_min", 1), own), promised);
    EXPECT_LT(std::abs(traction(result, "x_max", 1) - slight * flown(1, omega)),
              promised * std::abs(own));
  }
}

// Each wall emits a Maxwellian, of the density that returns what arrives.
TEST(FreeFlight, APistonFeelsWhatReturnsFromTheFarWall) {
  for (const double omega : {0.1, 1.0, 5.0, 30.0}) {
    const Complex half = flown(1, 0), first = flown(1, omega), second = flown(2, omega);
    const Complex near = (0.5 + first * second / half) / (half - first * first / half);
    const Complex far = (near * first + second) / half;
    const Complex exact = -slight * (near / 2.0 + 2.0 * half + far * second);
    const RunResult result =
        trusted(shaken_gap, as_piston + at(1, omega) + Keys{"collision.operator=none"});
    EXPECT_LT(miss(traction(result, "x_min", 0), exact), promised) << omega;
    EXPECT_NEAR(impedance(result, "x_min").damping * slight / -exact.real(), 1, promised);
  }
}

// Crowded nodes are never turned, and enough of them can follow a few radians.
TEST(SlowHighFrequency, TurnedSpeedsGiveWhatManyRealOnesDo) {
  const Keys keys =
      at(1, 6) +
      Keys{"boundaries.x_min.oscillation={amplitude: [1e-9, 1e-9, 0], temperature: 1e-9}",
           "boundaries.x_max.accommodation=0.5",
           "collision.degree=5",
           "gas.rotation={degrees: 2, collision_chance: 0.3}",
           "accuracy=draft",
           "domain.x={to: 1, cells: 12}",
           "solve={frequency: 1, order: 3, tolerance: 1e-5}"};
  const RunResult turned = solved(shaken_gap, keys + Keys{"velocity_grid.nodes=[14, 3, 3]"});
  const RunResult real =
      solved(shaken_gap, keys + Keys{"velocity_grid={nodes: [60, 3, 3], crowded: true}"});
  for (const char* wall : {"x_min", "x_max"}) {
    for (const int axis : {0, 1})
      EXPECT_LT(std::abs(traction(turned, wall, axis) - traction(real, wall, axis)),
                promised * std::abs(traction(real, "x_min", axis)));
  }
}

TEST(Continuum, AShearWaveIsStokessWithSlip) {
  constexpr double knudsen = 1e-3;
  const double viscosity = viscosity_at(knudsen), slip = slip_at(knudsen);
  for (const double omega : {1e-3, 0.03, 1.0}) {
    const Complex k = std::sqrt(unit_i * omega / viscosity), ratio = std::tanh(k);
    const Complex exact = -slight * viscosity * k * (1.0 + k * slip * ratio) /
                          (ratio * (1.0 + k * k * slip * slip) + 2.0 * k * slip);
    EXPECT_LT(miss(traction(trusted(shaken_gap, at(knudsen, omega)), "x_min", 1), exact), promised)
        << omega;
  }
}

/// A wave exp(-k x) of the Navier-Stokes equations, with unit velocity.
struct FluidWave {
  Complex k, temperature, stress;
};

/// Sound, and then heat.
std::array<FluidWave, 2> fluid_waves(double knudsen, double omega) {
  const double viscous = 4 * viscosity_at(knudsen) / 3, conductivity = conductivity_at(knudsen);
  const Complex s = unit_i * omega, stiffness = 1.0 / s + viscous;
  const Complex a = conductivity * stiffness, b = s * conductivity + 1.5 * s * stiffness + 1.0;
  const Complex larger = (b + std::sqrt(b * b - 6.0 * a * s * s)) / (2.0 * a);
  std::array<FluidWave, 2> waves{{{std::sqrt(1.5 * s * s / (a * larger))}, {std::sqrt(larger)}}};
  for (auto& [k, temperature, stress] : waves) {
    stress = s / k;
    temperature = stress - k * stiffness;
  }
  return waves;
}

// The piston is half of a squeeze from both sides, and half of a shake of the whole gap.
TEST(Continuum, APistonDrivesSoundAndHeatWithATemperatureJump) {
  constexpr double knudsen = 1e-3;
  for (const double omega : {1e-3, 0.1, 2.0}) {
    const auto waves = fluid_waves(knudsen, omega);
    Complex exact = 0;
    for (const double sign : {1.0, -1.0}) {
      std::array<Complex, 2> speed, jump, stress;
      for (int w = 0; w < 2; ++w) {
        const Complex echo = sign * std::exp(-waves[w].k);
        speed[w] = 1.0 - echo;
        jump[w] =
            waves[w].temperature * (1.0 + echo + jump_at(knudsen) * waves[w].k * (1.0 - echo));
        stress[w] = waves[w].stress * (1.0 + echo);
      }
      exact -= slight / 2 * (stress[0] * jump[1] - stress[1] * jump[0]) /
               (speed[0] * jump[1] - speed[1] * jump[0]);
    }
    const RunResult result = trusted(shaken_gap, as_piston + at(knudsen, omega));
    EXPECT_LT(miss(traction(result, "x_min", 0), exact), promised) << omega;
  }
}

TEST(SlowContinuum, SoundHasTheClassicalSpeedAndAbsorption) {
  constexpr double knudsen = 2e-4, omega = 60;
  const RunResult result = trusted(
      shaken_gap, as_piston + at(knudsen, omega) + Keys{"domain.x=[0, 30]", "reference_length=1"});
  // The logarithm of the pressure against x, by least squares, short of any echo.
  const Fields& fields = result.fields;
  double count = 0, sum = 0, squares = 0;
  Complex last = 1, logarithm = 0, mean = 0, moment = 0;
  for (std::size_t i = 0; centre(fields, i) < 3; ++i) {
    const double x = centre(fields, i);
    if (x < 0.5) continue;
    const Complex pressure{fields.parts[0][i].pressure, fields.parts[1][i].pressure};
    logarithm += std::log(pressure / std::exchange(last, pressure));
    count += 1, sum += x, squares += x * x, mean += logarithm, moment += x * logarithm;
  }
  const Complex k = -(count * moment - sum * mean) / (count * squares - sum * sum);
  const double sound = std::sqrt(5.0 / 3);
  const double absorption = square(omega) / (2 * std::pow(sound, 3)) *
                            (4 * viscosity_at(knudsen) / 3 + 4 * conductivity_at(knudsen) / 15);
  EXPECT_NEAR(omega / k.imag() / sound, 1, promised);
  EXPECT_NEAR(k.real() / absorption, 1, 0.01);
}

TEST(SlowLowFrequency, APistonIsAnIsothermalSpringWhoseDampingSurvives) {
  for (const double knudsen : {0.01, 1.0, 100.0}) {
    const auto slow = [&](double omega) {
      return impedance(trusted(shaken_gap, as_piston + at(knudsen, omega)), "x_min");
    };
    const Impedance slowest = slow(1e-8);
    EXPECT_NEAR(slowest.spring, 1, 1e-6);
    EXPECT_NEAR(slowest.damping / slow(1e-4).damping, 1, promised);
  }
}

TEST(LowFrequency, AWarmedWallDrivesTheSteadyHeatFlux) {
  const Keys warmed{"boundaries.x_min.oscillation={temperature: 0.001}", "solve.frequency=0"};
  const double steady = load(solved(gap, {"boundaries.x_min={type: wall, temperature: 1.0005}",
                                          "boundaries.x_max={type: wall, temperature: 0.9995}"}),
                             "x_max")
                            .heat_flux;
  EXPECT_NEAR(load(trusted(shaken_gap, warmed), "x_max").heat_flux / steady, 1, promised);
}

TEST(SlowIteration, TakesFewSweepsInEveryRegime) {
  for (const double knudsen : {1e-3, 0.1, 1.0, 100.0}) {
    for (const double period : {1e-5, 1e-2, 1.0, 100.0}) {
      for (const Keys& motion : {Keys{}, as_piston}) {
        const Summary summary =
            trusted(shaken_gap, motion + at(knudsen, period / viscosity_at(knudsen))).summary;
        EXPECT_LE(summary.steps, 15);
        EXPECT_LE(summary.cheap_iterations, 15) << knudsen << ", " << period;
      }
    }
  }
}

// Upwind elements of degree p give a wall's load to the order 2 p + 1.
TEST(SlowIteration, LinearCellsConvergeAtThirdOrder) {
  const auto on = [](int cells) {
    return traction(
        solved(shaken_gap,
               at(0.02, 0.1) + Keys{assign("domain.x.cells", cells), "domain.x.spacing=uniform",
                                    "domain.x.to=1", "solve.order=1", "solve.tolerance=1e-9",
                                    "velocity_grid={nodes: [3, 2, 2], crowded: false}",
                                    "collision.degree=4"}),
        "x_min", 1);
  };
  const Complex coarse = on(400), middle = on(800), fine = on(1600);
  EXPECT_LT(miss(middle, fine), 1e-5);
  EXPECT_NEAR(std::log2(std::abs((coarse - middle) / (middle - fine))), 3, 0.3);
}

TEST(SlowMarching, AnOscillatingWallReportsTheSameLoads) {
  const RunResult periodic = trusted(shaken_gap, at(0.5, 2));
  const RunResult marched = solved(
      shaken_gap, {"gas.knudsen=0.5", assign("solve.end_time", 5 * pi), "solve.method=implicit",
                   "boundaries.x_min.oscillation.amplitude=[0, 0.01, 0]",
                   assign("boundaries.x_min.oscillation.frequency", 1 / pi)});
  const Complex own = traction(periodic, "x_min", 1) / slight;
  for (const char* wall : {"x_min", "x_max"})
    EXPECT_LT(std::abs(traction(marched, wall, 1) / 0.01 - traction(periodic, wall, 1) / slight),
              promised * std::abs(own));
  EXPECT_NEAR(impedance(marched, "x_min").damping / impedance(periodic, "x_min").damping, 1,
              promised);
  EXPECT_THAT(marched.summary.notes, testing::Not(warns_of("last period")));
}

// Gas that starts to move between walls at rest is gas at rest between walls that start to move.
// The response to a sine is i omega times the transform of that to the step.
TEST(SlowMarching, APistonIsTheTransformOfASuddenStart) {
  constexpr double omega = 2, speed = 1e-3;
  const History history = solved(gap, {"gas.knudsen=0.5", "initial.0.velocity=[-1e-3, 0, 0]",
                                       "boundaries.x_min.velocity=0", "boundaries.x_max.velocity=0",
                                       "solve={end_time: 10, method: strang, time_step: 0.005}"})
                              .history;
  const auto load_in = [&](std::size_t row) {
    double sum = 0;
    for (const char* name : {"x_min.traction_x", "x_max.traction_x"})
      sum += history.rows[row][std::ranges::find(history.columns, name) - history.columns.begin()];
    return sum * std::exp(-unit_i * omega * history.rows[row][0]);
  };
  Complex transform = 0;
  for (std::size_t row = 1; row < history.rows.size(); ++row)
    transform +=
        (history.rows[row][0] - history.rows[row - 1][0]) * (load_in(row) + load_in(row - 1)) / 2.0;
  const RunResult periodic = trusted(shaken_gap, as_piston + at(0.5, omega));
  EXPECT_LT(miss((traction(periodic, "x_min", 0) + traction(periodic, "x_max", 0)) / slight,
                 unit_i * omega * transform / (2 * speed)),
            promised);
}

// The nonlinear solver's Q is the fast spectral one, and its walls lie on other nodes.
TEST(SlowGases, EachAgreesWithTheSteadySolverAtFrequencyZero) {
  const std::string text = R"(
gas: argon
domain: {x: [0, 1 mm]}
initial: {knudsen: 0.5, temperature: 300}
boundaries:
  x_min: {type: wall, temperature: 300}
  x_max: {type: wall, temperature: 300}
solve: {steady: true}
)";
  const Keys mixture{"gas=[helium, xenon]", "initial.composition={helium: 0.7, xenon: 0.3}"};
  for (const Keys& keys :
       {Keys{}, Keys{"gas={model: ab-initio, name: helium}"}, Keys{"gas=nitrogen"}, mixture,
        Keys{"collision.operator=es-bgk"}, mixture + Keys{"collision.operator=shakhov"},
        Keys{"gas=nitrogen", "boundaries.x_max.accommodation=0.5"},
        Keys{"boundaries.x_max={type: wall, temperature: 300, model: cercignani-lampis, "
             "normal_accommodation: 0.5, tangential_accommodation: 0.7}"}}) {
    const SurfaceLoad steady =
        load(solved(text, keys + Keys{"boundaries.x_min.temperature=300.3",
                                      "boundaries.x_min.velocity=[0, 0.1, 0]"}),
             "x_max");
    const SurfaceLoad linear = load(
        trusted(
            text,
            keys + Keys{"solve={frequency: 0}",
                        "boundaries.x_min.oscillation={amplitude: [0, 0.1, 0], temperature: 0.3}"}),
        "x_max");
    EXPECT_NEAR(linear.traction[1] / steady.traction[1], 1, promised)
        << testing::PrintToString(keys);
    EXPECT_NEAR(linear.heat_flux / steady.heat_flux, 1, promised) << testing::PrintToString(keys);
  }
}

}  // namespace
}  // namespace rarefy::flows
