#include <fmt/format.h>

#include <cmath>
#include <complex>

#include "solvers/implicit/runs.hpp"

// Small waves of unit length decay at the rates of the Navier-Stokes equations.

namespace rarefy::implicit_runs {
namespace {

constexpr double wave_number = 2 * pi, wave_size = 1e-4;
const double sound_speed = std::sqrt(5.0 / 3);

struct Wave {
  const char* name;
  double density, along, across, temperature;  ///< the amplitudes of one that is pure
  double (*read)(const CellState&);            ///< what the other waves leave alone
  double viscous, thermal;  ///< its rate over k^2, in viscosities and in conductivities over c_p
};

const std::array waves{
    Wave{"shear", 0, 0, 1, 0, [](const CellState& cell) { return cell.velocity[1]; }, 1, 0},
    Wave{"heat", -1, 0, 0, 1,
         [](const CellState& cell) {
           return 1.5 * std::log(cell.temperature) - std::log(cell.number_density);
         },
         0, 1},
    Wave{"sound", 1, sound_speed, 0, 2.0 / 3,
         [](const CellState& cell) { return cell.pressure + sound_speed * cell.velocity[0]; },
         2.0 / 3, 1.0 / 3}};

Fields fields_of(const Wave& wave) {
  constexpr int cells = 2000;
  Fields fields{.edges = {{0}}};
  for (int i = 0; i < cells; ++i) {
    const double a = wave_size * std::sin(wave_number * (i + 0.5) / cells);
    const double n = std::exp(wave.density * a), p = n * std::exp(wave.temperature * a);
    fields.edges[0].push_back((i + 1.0) / cells);
    fields.cells.push_back({.number_density = n,
                            .velocity = {wave.along * a, wave.across * a, 0},
                            .stress = {p, p, p}});
  }
  return fields;
}

double amplitude_of(const Wave& wave, const Fields& fields) {
  std::complex<double> sum;
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    sum += wave.read(fields.cells[i]) * (std::polar(1.0, wave_number * fields.edges[0][i + 1]) -
                                         std::polar(1.0, wave_number * fields.edges[0][i]));
  }
  return std::abs(sum);
}

/// The rate of decay over that of hard spheres (Pekeris and Alterman, 1957).
double relative_rate(const Wave& wave, double knudsen) {
  const double first = 5 * std::sqrt(2 * pi) / 16 * knudsen;
  const double exact =
      square(wave_number) * first * (1.016034 * wave.viscous + 1.5 * 1.025218 * wave.thermal);
  const double interval = wave.along != 0 ? 1 / sound_speed : 0.5 / exact;
  const std::vector<Fields> shots =
      solved(
          R"({units: reduced, gas: {model: hard-sphere}, domain: {x: {from: 0, to: 1, cells: 10}},
                 initial: [{number_density: 1}], boundaries: {x_min: periodic, x_max: periodic}})",
          {fmt::format("gas.knudsen={}", knudsen),
           fmt::format("initial.0.velocity=[0, {}, 0]", wave.across * wave_size),
           fmt::format("solve={{end_time: {}, method: implicit}}", 3 * interval),
           fmt::format("output.every={}", interval)},
          fields_of(wave))
          .snapshots;
  return std::log(amplitude_of(wave, shots.at(0)) / amplitude_of(wave, shots.at(2))) /
         (2 * interval * exact);
}

class SlowWaves : public testing::TestWithParam<int> {};

// The gas itself departs from those rates as Kn^2, by up to 0.6% at Kn 0.01. That term is removed.
TEST_P(SlowWaves, ShowTheViscosityAndConductivityOfTheGas) {
  const Wave& wave = waves[GetParam()];
  const double dense = relative_rate(wave, 1e-4), middling = relative_rate(wave, 5e-3);
  const double limit = (4 * middling - relative_rate(wave, 1e-2)) / 3;
  EXPECT_NEAR(dense, 1, 0.003);
  EXPECT_NEAR(middling, 1, 0.003);
  EXPECT_NEAR(limit, 1, 0.003);
}

INSTANTIATE_TEST_SUITE_P(Implicit, SlowWaves, testing::Range(0, 3),
                         [](const auto& entry) { return waves[entry.param].name; });

}  // namespace
}  // namespace rarefy::implicit_runs
