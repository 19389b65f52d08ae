#pragma once

#include <array>

#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

/// The stress and the heat flux of a deviation g from a Maxwellian, for each molecule and in that
/// Maxwellian's frame: the means of xi xi, less its trace, and of xi (|xi|^2 - d - 2).
struct GradMoments {
  std::array<Vector, 3> stress{};
  Vector heat{};

  /// Each part times its own factor.
  [[nodiscard]] GradMoments scaled(double stress_factor, double heat_factor) const;
  [[nodiscard]] double stress_size() const;
  [[nodiscard]] double heat_size() const;
};

GradMoments operator+(const GradMoments& a, const GradMoments& b);

GradMoments grad_moments(const Equilibrium& maxwellian, const double* g);

/// result = start + M x Grad's polynomial with these moments. `start` may be null, or `result`.
void add_grad(const Equilibrium& maxwellian, const GradMoments& moments, const double* start,
              double* result);

}  // namespace rarefy
