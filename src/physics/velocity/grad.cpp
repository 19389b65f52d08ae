#include "physics/velocity/grad.hpp"

#include <cmath>

namespace rarefy {

GradMoments GradMoments::scaled(double stress_factor, double heat_factor) const {
  GradMoments result = *this;
  for (int a = 0; a < 3; ++a) {
    for (double& value : result.stress[a]) value *= stress_factor;
    result.heat[a] *= heat_factor;
  }
  return result;
}

// Both are the root mean square of Grad's polynomial under M, in three dimensions.
double GradMoments::stress_size() const {
  return std::sqrt(
      0.5 * (dot(stress[0], stress[0]) + dot(stress[1], stress[1]) + dot(stress[2], stress[2])));
}

double GradMoments::heat_size() const { return std::sqrt(0.1 * dot(heat, heat)); }

GradMoments operator+(const GradMoments& a, const GradMoments& b) {
  GradMoments sum = a;
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) sum.stress[i][j] += b.stress[i][j];
    sum.heat[i] += b.heat[i];
  }
  return sum;
}

GradMoments grad_moments(const Equilibrium& maxwellian, const double* g) {
  const int d = maxwellian.grid().dimensions();
  const Monomials table = moments(maxwellian.grid(), maxwellian.frame(), g, 3);
  double trace = 0;
  for (int a = 0; a < d; ++a) trace += table.along(a, 2);
  GradMoments sums;
  for (int a = 0; a < d; ++a) {
    sums.heat[a] = -(d + 2) * table.along(a, 1);
    for (int b = 0; b < d; ++b) {
      sums.stress[a][b] = table.mixed(a, b, 1) - (a == b ? trace / d : 0);
      sums.heat[a] += table.mixed(a, b, 2);
    }
  }
  const double per_molecule = 1 / maxwellian.state().density;
  return sums.scaled(per_molecule, per_molecule);
}

void add_grad(const Equilibrium& maxwellian, const GradMoments& moments, const double* start,
              double* result) {
  const int d = maxwellian.grid().dimensions();
  Monomials polynomial;
  for (int a = 0; a < d; ++a) {
    polynomial.along(a, 1) = -0.5 * moments.heat[a];
    for (int b = 0; b < d; ++b) {
      polynomial.mixed(a, b, 1) += 0.5 * moments.stress[a][b];
      polynomial.mixed(a, b, 2) = moments.heat[a] / (2 * (d + 2));
    }
  }
  maxwellian.add(polynomial, 3, start, result);
}

}  // namespace rarefy
