#include "base/quadrature/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "base/core/vector.hpp"

namespace rarefy {

// The nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch, 1969), and each weight is
// the reciprocal of the sum of the squared orthonormal polynomials there.
Quadrature gauss_rule(int count, double power) {
  Eigen::VectorXd diagonal(count);
  Eigen::VectorXd beside(count - 1);
  diagonal[0] = (power + 1) / (power + 2);
  for (int n = 1; n < count; ++n) {
    const double s = 2 * n + power;
    diagonal[n] = 0.5 + 0.5 * square(power) / (s * (s + 2));
    beside[n - 1] = n * (n + power) / (s * std::sqrt(square(s) - 1));
  }
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside, Eigen::EigenvaluesOnly);

  Quadrature rule;
  for (const double t : solver.eigenvalues()) {
    double previous = 0;
    double current = 1;
    double sum = 1;
    for (int n = 0; n + 1 < count; ++n) {
      const double behind = n > 0 ? beside[n - 1] * previous : 0;
      previous = current;
      current = ((t - diagonal[n]) * current - behind) / beside[n];
      sum += square(current);
    }
    rule.nodes.push_back(t);
    rule.weights.push_back(1 / ((power + 1) * sum));
  }
  return rule;
}

}  // namespace rarefy
