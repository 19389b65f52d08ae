#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <complex>

#include "flows/flows.hpp"

// Linear problems in reduced units. An amplitude z stands for Im(z exp(i omega t)).

namespace rarefy::flows {

using Complex = std::complex<double>;

/// The accuracy that `standard` promises.
inline constexpr double promised = 3e-3;
/// The walls' speed, so slight that nothing warns.
inline constexpr double slight = 1e-9;

inline constexpr const char* shaken_gap = R"(
units: reduced
gas: {model: hard-sphere}
domain: {x: [0, 1]}
initial: {number_density: 1}
boundaries:
  x_min: {type: wall, temperature: 1, oscillation: {amplitude: [0, 1.0e-9, 0]}}
  x_max: {type: wall, temperature: 1}
solve: {frequency: 1}
)";
inline const Keys as_piston{"boundaries.x_min.oscillation.amplitude=[1e-9, 0, 0]"};

inline std::string assign(const std::string& key, double value) {
  return fmt::format("{}={}", key, value);
}
inline Keys at(double knudsen, double omega) {
  return {assign("gas.knudsen", knudsen), assign("solve.frequency", omega / (2 * pi))};
}

/// Of hard spheres, from Pekeris and Alterman's gamma_1 and gamma_2.
inline double viscosity_at(double knudsen) { return 1.2700424 * std::sqrt(pi / 8) * knudsen; }
inline double conductivity_at(double knudsen) {
  return 2.5 * 1.9222841 * std::sqrt(pi / 8) * knudsen;
}
/// Ohwada, Sone and Aoki's.
inline double slip_at(double knudsen) { return 1.25395 * std::sqrt(pi) / 2 * knudsen; }
inline double jump_at(double knudsen) { return 2.40014 * std::sqrt(pi) / 2 * knudsen; }

inline std::size_t place_of(const RunResult& result, const std::string& name) {
  const auto& all = result.summary.boundaries;
  return std::ranges::find(all, name, &BoundaryFigures::name) - all.begin();
}
inline Complex traction(const RunResult& result, const std::string& name, int axis) {
  const auto& [first, second] = result.summary.response.value().parts;
  return {first.at(place_of(result, name)).mean.traction[axis],
          second.at(place_of(result, name)).mean.traction[axis]};
}
inline Impedance impedance(const RunResult& result, const std::string& name) {
  return result.summary.response.value().impedances.at(place_of(result, name)).value();
}
inline double miss(Complex found, Complex exact) { return std::abs(found / exact - 1.0); }

/// A run that must also keep its promise.
inline RunResult trusted(const std::string& text, const Keys& keys = {}) {
  RunResult result = solved(text, keys);
  EXPECT_THAT(result.summary.warnings, testing::IsEmpty());
  return result;
}

}  // namespace rarefy::flows
