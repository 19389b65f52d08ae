#include "validation/verify/plates.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "setup/case/read.hpp"

namespace rarefy::verify {
namespace {

/// Each figure is odd in the amplitude, so the linear theory is off by about its square.
constexpr double amplitude = 1e-4;
constexpr double c0 = std::numbers::sqrt2;

/// The walls move at -+speed along y, and have the temperatures 1 -+ tau.
Case between_plates(const std::string& gas_size, double speed, double tau, Accuracy accuracy) {
  Case problem = parse_case(fmt::format(R"(
units: reduced
gas: {{model: hard-sphere, {}}}
domain: {{x: [0, 1]}}
initial: [{{number_density: 1, temperature: 1}}]
boundaries:
  x_min: {{type: wall, temperature: {}, velocity: [0, {}, 0]}}
  x_max: {{type: wall, temperature: {}, velocity: [0, {}, 0]}}
solve: {{steady: true}}
)",
                                        gas_size, 1 - tau, 0 - speed, 1 + tau, speed));
  problem.accuracy = accuracy;
  return problem;
}

std::string knudsen_key(double k) { return fmt::format("knudsen: {}", 2 * k / std::sqrt(pi)); }

double wall_shear(const Summary& summary) {
  return (summary.boundaries.at(0).mean.traction[1] - summary.boundaries.at(1).mean.traction[1]) /
         (2 * amplitude);
}

}  // namespace

PlateFlow couette_flow(double k, Accuracy accuracy) {
  return {between_plates(knudsen_key(k), amplitude * c0, 0, accuracy), wall_shear};
}

PlateFlow heat_flow(double k, Accuracy accuracy) {
  return {between_plates(knudsen_key(k), 0, amplitude, accuracy), [](const Summary& summary) {
            const auto& walls = summary.boundaries;
            return (walls.at(0).mean.heat_flux - walls.at(1).mean.heat_flux) / (2 * c0 * amplitude);
          }};
}

PlateFlow poiseuille_flow(double k, Accuracy accuracy) {
  Case problem = between_plates(knudsen_key(k), 0, 0, accuracy);
  problem.acceleration = {0, amplitude, 0};  // a L / (R T) stands for -(L / p) dp/dx
  return {problem,
          [](const Summary& summary) { return summary.mean_velocity[1] / (c0 * amplitude); }};
}

PlateFlow bgk_couette_flow(double k, Accuracy accuracy) {
  Case problem = between_plates(fmt::format("viscosity: {}", k / c0), amplitude * c0, 0, accuracy);
  problem.collision.model = Operator::bgk;
  return {problem, [](const Summary& summary) { return -wall_shear(summary) / 4; }};
}

}  // namespace rarefy::verify
