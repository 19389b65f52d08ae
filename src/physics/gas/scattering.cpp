#include "physics/gas/scattering.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "physics/gas/sonine.hpp"

namespace rarefy {
namespace {

/// The tables span these decades, with so many steps in each.
constexpr double lowest_energy = 0.01, lowest_temperature = 0.1;
constexpr int energy_decades = 7, temperature_decades = 5;
constexpr int energy_steps = 20, temperature_steps = 10;
/// The Sonine polynomials that give the converged coefficients to 1e-4.
constexpr int potential_terms = 5;

}  // namespace

double Scattering::Curve::argument(int index) const { return first_ * std::exp(index * step_); }

void Scattering::Curve::append(double value) { logarithms_.push_back(std::log(value)); }

double Scattering::Curve::operator()(double argument) const {
  const double place = std::log(argument / first_) / step_;
  if (!(place > 1 && place < size() - 2)) {
    const int i = place > 1 ? size() - 2 : 0;
    return std::exp(std::lerp(logarithms_[i], logarithms_[i + 1], place - i));
  }
  const int i = static_cast<int>(place);
  const double t = place - i, *y = &logarithms_[i];
  const double bend = (2 - t) * (y[-1] - 2 * y[0] + y[1]) + (1 + t) * (y[0] - 2 * y[1] + y[2]);
  return std::exp(y[0] + t * (y[1] - y[0]) - t * (1 - t) / 6 * bend);
}

const Scattering& Scattering::of(Potential potential) {
  if (potential == Potential::helium) {
    static const Scattering helium(potential);
    return helium;
  }
  if (potential == Potential::argon) {
    static const Scattering argon(potential);
    return argon;
  }
  static const Scattering lennard_jones(potential);
  return lennard_jones;
}

Scattering::Scattering(Potential potential)
    : first_(lowest_energy, std::numbers::ln10 / energy_steps),
      second_(first_),
      fourth_(first_),
      viscosity_area_(lowest_temperature, std::numbers::ln10 / temperature_steps),
      collision_area_(viscosity_area_),
      viscosity_(viscosity_area_),
      conductivity_(viscosity_area_) {
  for (int i = 0; i <= energy_decades * energy_steps; ++i) {
    const CrossSections sections = classical_cross_sections(
        [=](double r) { return reduced_potential(potential, r); }, first_.argument(i));
    first_.append(sections.first);
    second_.append(sections.second);
    fourth_.append(sections.fourth);
  }
  for (int i = 0; i <= temperature_decades * temperature_steps; ++i) {
    const double temperature = viscosity_area_.argument(i);
    viscosity_area_.append(collision_integral(2, 2, temperature));
    collision_area_.append(collision_integral(4, 0, temperature));
    const auto moment = [&](int l, int n) {
      return std::tgamma(n + 2) * collision_integral(std::min(l, 4), n, temperature);
    };
    const SonineFactors factors = sonine_factors(3, moment, potential_terms);
    viscosity_.append(factors.viscosity);
    conductivity_.append(factors.conductivity);
  }
}

CrossSections Scattering::at_energy(double energy) const {
  return {.first = first_(energy), .second = second_(energy), .fourth = fourth_(energy)};
}

// By the trapezoidal rule in ln x, where x = E / kT.
double Scattering::collision_integral(int l, int s, double temperature) const {
  constexpr double step = 0.1, least = -7;
  constexpr int count = 112;
  const Curve& section = l == 1 ? first_ : l == 2 ? second_ : fourth_;
  double sum = 0;
  for (int i = 0; i < count; ++i) {
    const double x = std::exp(least + i * step), weight = step * x * x * std::exp(-x);
    sum += weight * std::pow(x, s) * section(x * temperature);
  }
  return sum / std::tgamma(s + 2);
}

double Scattering::viscosity_area(double temperature) const { return viscosity_area_(temperature); }

double Scattering::collision_area(double temperature) const { return collision_area_(temperature); }

// A molecule that meets others at twice the usual speed does so with an energy of about 6 kT.
double Scattering::frequency_exponent(double temperature) const {
  return 1 + std::log2(fourth_(6 * temperature) / collision_area_(temperature));
}

SonineFactors Scattering::sonine(double temperature) const {
  return {.viscosity = viscosity_(temperature), .conductivity = conductivity_(temperature)};
}

}  // namespace rarefy
