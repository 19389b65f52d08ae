#include <fmt/format.h>

#include <cmath>

#include "physics/gas/catalogue.hpp"
#include "setup/case/read.hpp"
#include "validation/verify/checks.hpp"
#include "validation/verify/published.hpp"
#include "validation/verify/rows.hpp"

namespace rarefy::verify {
namespace {

/// Absolute, and relative: what the measurement and the DSMC run allow, at any accuracy.
constexpr double measured_shock_limit = 0.02, helium_limit = 3e-3;

}  // namespace

Check argon_shock(Accuracy accuracy) {
  Case problem = parse_case(R"(
gas: {model: ab-initio, name: argon}
shock: {mach: 2.05, upstream: {pressure: 6.667 Pa, temperature: 300}}
)");
  problem.accuracy = accuracy;
  const Solved result = solve(problem);
  const ShockProfile profile(problem, result.fields);
  const Gas& gas = problem.gas;
  const State& ahead = problem.faces[0][0].state;
  const double path = gas.mean_free_path(ahead.number_density, ahead.temperature) *
                      TransportCoefficients(gas).factors(ahead.temperature).viscosity;

  Check check{.title = "A normal shock in ab initio argon at Mach 2.05: the normalised density",
              .source = "Alsmeyer, J. Fluid Mech. 74 (1976) 497 (second-hand: read off a figure)",
              .notes = {"x is in upstream mean free paths, from where the density is 0.5."},
              .measure = Measure::absolute,
              .accuracy = accuracy};
  for (const auto& [x, density] : published::argon_shock) {
    CheckRow row = row_of(result.summary);
    row.parameters = {{"x", x}};
    row.value = profile.at(profile.density, x * path);
    row.published = density;
    row.difference = row.value - density;
    row.limit = measured_shock_limit;
    check.rows.push_back(row);
  }
  return check;
}

Check helium_couette(Accuracy accuracy) {
  constexpr double temperature = 3000;
  const Gas helium = ab_initio_gas(Potential::helium);
  const double c0 = std::sqrt(2.0) * helium.thermal_speed(temperature);
  const double pressure = TransportCoefficients(helium).viscosity(temperature) * c0;
  Case problem = parse_case(fmt::format(R"(
gas: {{model: ab-initio, name: helium}}
domain: {{x: [0, 1]}}
initial: [{{pressure: {0}, temperature: {1}}}]
boundaries:
  x_min: {{type: wall, temperature: {1}, velocity: [0, -{2}, 0]}}
  x_max: {{type: wall, temperature: {1}, velocity: [0, {2}, 0]}}
solve: {{steady: true}}
)",
                                        pressure, temperature, c0));
  problem.accuracy = accuracy;
  const Summary summary = solve(problem).summary;
  CheckRow row = row_of(summary);
  row.parameters = {{"delta", 1}};
  row.value = summary.boundaries.at(0).mean.traction[1] / (2 * pressure);
  return {.title =
              "Fast Couette flow of ab initio helium at 3000 K: the shear stress, p_xy c0 / (p0 U)",
          .source = "Sharipov, Physica A 508 (2018) 797 (second-hand)",
          .accuracy = accuracy,
          .rows = {held_to(row, published::helium_couette, helium_limit)}};
}

}  // namespace rarefy::verify
