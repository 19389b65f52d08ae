#include "physics/gas/gas.hpp"

#include <cmath>

#include "base/core/vector.hpp"
#include "physics/gas/sonine.hpp"

namespace rarefy {
namespace {

constexpr int sonine_terms = 10;  // hard spheres, the slowest to converge, are then right to 1e-7

}  // namespace

double Gas::thermal_speed(double temperature) const {
  return std::sqrt(boltzmann * temperature / mass);
}

double Gas::sound_speed(double temperature) const {
  return std::sqrt(heat_capacity_ratio()) * thermal_speed(temperature);
}

double Gas::mean_free_path(double number_density, double temperature) const {
  const double area = square(diameter) * std::pow(reference_temperature / temperature, omega - 0.5);
  return 1 / (std::sqrt(2.0) * pi * area * number_density);
}

double Gas::first_viscosity(double temperature) const {
  const double softness = (alpha + 1) * (alpha + 2) / alpha;
  const double at_reference = 5 * softness *
                              std::sqrt(mass * boltzmann * reference_temperature / pi) /
                              (4 * (5 - 2 * omega) * (7 - 2 * omega) * square(diameter));
  return at_reference * std::pow(temperature / reference_temperature, omega);
}

TransportCoefficients::TransportCoefficients(const Gas& gas) : gas_(gas) {
  const SonineFactors factors = sonine_factors(gas, sonine_terms);
  viscosity_factor_ = factors.viscosity;
  conductivity_factor_ = factors.conductivity;
}

double TransportCoefficients::viscosity(double temperature) const {
  return viscosity_factor_ * gas_.first_viscosity(temperature);
}

double TransportCoefficients::conductivity(double temperature) const {
  const double heat_capacity = (gas_.dimensions + 2) / 2.0 * gas_.boltzmann / gas_.mass;
  return heat_capacity * viscosity(temperature) / prandtl();
}

double TransportCoefficients::prandtl() const {
  // In the first approximation it is (d - 1) / d for every kernel.
  return (gas_.dimensions - 1.0) / gas_.dimensions * viscosity_factor_ / conductivity_factor_;
}

}  // namespace rarefy
