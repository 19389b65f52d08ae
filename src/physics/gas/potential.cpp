#include "physics/gas/potential.hpp"

#include <array>
#include <cmath>

#include "base/core/vector.hpp"

namespace rarefy {
namespace {

constexpr double atomic_mass = 1.66053906660e-27;

/// With r in `length` and Tang and Toennies's damping f,
///   V / k = A exp(a1 r + a2 r^2 + a3 / r + a4 / r^2) - Sum_n C_n f_n(b r) / r^n, n = 6, 8,
///   ..., 16.
/// Within the core's radius it is a screened Coulomb repulsion.
struct Fit {
  Atom atom;
  double length;
  double strength;
  std::array<double, 4> exponent;
  double damping;
  std::array<double, 6> dispersion;
  double core_radius, core_strength, core_screening;
};

// Both are second-hand, from the tables of the KineticGas library, which adds the cores.

/// Hurly and Moldover, J. Res. NIST 105 (2000) 667.
constexpr Fit helium{
    .atom = {.mass = 4.002602 * atomic_mass, .sigma = 2.64e-10, .epsilon = 11.064},
    .length = 5.2917721e-11,
    .strength = 2833791.99,
    .exponent = {-1.986231822, -0.0503428424, -0.3514929118, 0.1101468439},
    .damping = 2.00788607,
    .dispersion = {461339.753, 4458060.72, 58005040.2, 1031004230.0, 24137814200.0, 718387329000.0},
    .core_radius = 0.5,
    .core_strength = 486211.48,
    .core_screening = 0.409449773};

/// Jaeger, Hellmann, Bich and Vogel, Mol. Phys. 107 (2009) 2181 and 108 (2010) 105.
constexpr Fit argon{.atom = {.mass = 39.948 * atomic_mass, .sigma = 3.357e-10, .epsilon = 143.123},
                    .length = 1e-9,
                    .strength = 46133014.6,
                    .exponent = {-29.833763, -9.71208881, 0.0275206827, -0.010148905},
                    .damping = 40.2517211,
                    .dispersion = {0.442812017, 0.0326707684, 0.00245656537, 1.88246247e-4,
                                   1.47012192e-5, 1.17006343e-6},
                    .core_radius = 0.1504728,
                    .core_strength = 936167.467,
                    .core_screening = 21.5969557};

const Fit& fit_of(Potential potential) { return potential == Potential::helium ? helium : argon; }

double kelvins(const Fit& fit, double r) {
  if (r < fit.core_radius) return fit.core_strength / r * std::exp(-fit.core_screening * r);
  const auto& [a1, a2, a3, a4] = fit.exponent;
  const double inverse = 1 / r, x = fit.damping * r;
  double sum = fit.strength * std::exp((a1 + a2 * r) * r + (a3 + a4 * inverse) * inverse);
  // f_n(x) is 1 less the first n + 1 terms of Poisson's distribution.
  double term = std::exp(-x), damped = 1 - term, power = square(square(inverse));
  for (int n = 1; n <= 16; ++n) {
    term *= x / n;
    damped -= term;
    if (n < 6 || n % 2 == 1) continue;
    power *= square(inverse);
    sum -= fit.dispersion[n / 2 - 3] * damped * power;
  }
  return sum;
}

}  // namespace

Atom atom_of(Potential ab_initio) { return fit_of(ab_initio).atom; }

double reduced_potential(Potential potential, double distance) {
  if (potential == Potential::lennard_jones) {
    const double sixth = 1 / square(distance * distance * distance);
    return 4 * sixth * (sixth - 1);
  }
  const Fit& fit = fit_of(potential);
  return kelvins(fit, distance * fit.atom.sigma / fit.length) / fit.atom.epsilon;
}

}  // namespace rarefy
