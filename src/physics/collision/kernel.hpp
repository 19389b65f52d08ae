#pragma once

#include <functional>
#include <vector>

#include "physics/gas/gas.hpp"
#include "physics/velocity/grid.hpp"

namespace rarefy {

/// Functions of |x| or of |y| on [0, R], as quadrature sums.
struct RadialFactors {
  std::vector<double> radii;
  /// [term][node]: the function times the weight and the surface element rho^(d - 2).
  std::vector<std::vector<double>> terms;
};

/// The Carleman kernel B(x, y) = Sum_t a_t(|x|) b_t(|y|), where a collision takes v to v + x and
/// its partner to v + y, and x is perpendicular to y. For hard spheres it is the constant d^2.
struct SeparableKernel {
  RadialFactors a;
  RadialFactors b;
  bool symmetric = false;  ///< a = b

  [[nodiscard]] int terms() const { return static_cast<int>(a.terms.size()); }
};

/// Hard spheres and the power law are one exact term. The other models are cut to `terms` terms,
/// and scaled to keep their viscosity.
SeparableKernel gas_kernel(const Gas& gas, const VelocityGrid& grid, int terms);

/// Whether gas_kernel needs more than one term.
bool needs_terms(const Gas& gas);

/// The terms that do for this gas, at a temperature and above, what `usual` do for VHS argon.
int terms_for(const Gas& gas, int usual, double temperature);

using RadialFunction = std::function<double(double)>;

/// A caller's own kernel.
SeparableKernel product_kernel(const RadialFunction& a, const RadialFunction& b,
                               const VelocityGrid& grid);

/// The mean collision frequency of the gas in equilibrium, over p / (first-approximation
/// viscosity).
double collisions_per_relaxation(const Gas& gas, double temperature);

/// The largest |k| on the grid.
double largest_wavenumber(const VelocityGrid& grid);

}  // namespace rarefy
