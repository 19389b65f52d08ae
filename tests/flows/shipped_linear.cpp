#include "flows/shipped_linear.hpp"

#include <algorithm>

#include "flows/flows.hpp"

namespace rarefy::flows {
namespace {

/// Of the one wall that moves.
double damping_of(const RunResult& result) {
  const auto& all = result.summary.response.value().impedances;
  return std::ranges::find_if(all, [](const auto& one) { return one.has_value(); })
      ->value()
      .damping;
}

/// The viscosity over the pressure, and sqrt(R T).
std::pair<double, double> scales_at(const RunResult& result, double pressure, double kelvin) {
  const Gas& gas = result.planned.gas[0];
  return {TransportCoefficients(gas).viscosity(kelvin) / pressure, gas.thermal_speed(kelvin)};
}

}  // namespace

// Molecules cross the gap in a twentieth of a radian, so the shear is nearly the steady solver's.
void check_oscillating_plate(const RunResult& result) {
  const RunResult steady = solved(R"(
gas: argon
domain: {x: [0, 2 um]}
initial: {pressure: 1 kPa, temperature: 295}
boundaries:
  x_min: {type: wall, temperature: 295, velocity: [0, 1, 0]}
  x_max: {type: wall, temperature: 295}
solve: {steady: true}
)");
  EXPECT_NEAR(damping_of(result) / load(steady, "x_max").traction[1], 1, 0.005);
}

// Kirchhoff's absorption, with the next term of Wang Chang and Uhlenbeck's series for Maxwell's
// molecules (from memory). The one after is about 1%.
void check_sound_wave(const RunResult& result) {
  const auto [tau, speed] = scales_at(result, 100, 295);
  const Fields& fields = result.fields;
  const auto cell_at = [&](double x) {
    return std::ranges::lower_bound(fields.edges[0], x) - fields.edges[0].begin();
  };
  const auto size = [&](std::size_t cell) {
    return std::hypot(fields.parts[0][cell].pressure, fields.parts[1][cell].pressure);
  };
  const std::size_t near = cell_at(3e-3), far = cell_at(9e-3);
  const double absorption =
      std::log(size(near) / size(far)) / (centre(fields, far) - centre(fields, near));
  const double classical =
      square(2 * pi * 1e5) * tau * (4.0 / 3 + 1) / (2 * std::pow(5.0 / 3, 1.5) * speed);
  const double rarity = 2 * pi * 1e5 * tau * 3 / 5;
  EXPECT_NEAR(absorption / classical, 1 - 5155.0 / 504 * square(rarity), 0.015);
}

// Gallis and Torczynski's fit, for a width of 10 gaps. It is a fit to DSMC, and has no thickness.
void check_squeeze_film(const RunResult& result) {
  const auto [tau, speed] = scales_at(result, 1e4, 295);
  const double kn = tau * speed * std::sqrt(pi / 2) / 2e-6;
  const double slip = (1 + 8.834 * kn) / (1 + 5.118 * kn);
  const double edge = (0.634 + 1.572 * kn) / (1 + 0.537 * kn);
  const double drag = (0.445 + 11.2 * kn) / (1 + 5.51 * kn);
  const double fitted = 1e4 * tau * (1000 + 600 * edge + 120 * drag) / (1 + 6 * slip * kn);
  EXPECT_NEAR(2 * damping_of(result) / fitted, 1, 0.1);
}

// Sharipov's fit for Shakhov's model, summed over the pressure. The gases differ by 1 or 2%.
void check_long_tube(const RunResult& result) {
  constexpr double radius = 1e-4, pressure = 1000;
  constexpr int count = 1000;
  const auto [tau, speed] = scales_at(result, pressure, 295);
  const double likeliest = std::sqrt(2.0) * speed;
  double mean = 0;
  for (int i = 0; i < count; ++i) {
    const double d = radius / (tau * likeliest) * (i + 0.5) / count;
    mean += (1.505 * (1 + 0.04 * std::pow(d, 0.7) * std::log(d)) / (1 + 0.78 * std::pow(d, 0.8)) +
             (d / 4 + 1.018) * d / (1 + d)) /
            count;
  }
  EXPECT_NEAR(result.summary.duct.value().mass_flow * 0.2 * likeliest /
                  (pi * std::pow(radius, 3) * pressure * mean),
              1, 0.02);
}

// The ends differ little, so the coefficients of the mean state give the flow to second order.
void check_transpiration_pump(const RunResult& result) {
  const DuctFigures& duct = result.summary.duct.value();
  const double likeliest = std::sqrt(2.0) * scales_at(result, 10050, 325).second;
  const double drive = duct.creep * 50 / 325 - duct.poiseuille * 100 / 10050;
  EXPECT_NEAR(duct.mass_flow * 2e-3 * likeliest / (4e-18 * 10050 * drive), 1, 0.01);
  EXPECT_NEAR(std::log(1 + duct.zero_flow_pressure_difference / 1e4) / std::log(350.0 / 300) *
                  duct.poiseuille / duct.creep,
              1, 0.01);
}

}  // namespace rarefy::flows
