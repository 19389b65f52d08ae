#include "base/quadrature/quadrature.hpp"

#include <Eigen/Eigenvalues>
#include <cmath>

#include "base/core/vector.hpp"

namespace rarefy {
namespace {

// The nodes are the eigenvalues of the Jacobi matrix (Golub and Welsch, 1969), and each weight is
// the reciprocal of the sum of the squared orthonormal polynomials there.
Quadrature rule_of(const Eigen::VectorXd& diagonal, const Eigen::VectorXd& beside,
                   double per_integral) {
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(diagonal, beside, Eigen::EigenvaluesOnly);

  Quadrature rule;
  for (const double t : solver.eigenvalues()) {
    double previous = 0;
    double current = 1;
    double sum = 1;
    for (int n = 0; n < beside.size(); ++n) {
      const double behind = n > 0 ? beside[n - 1] * previous : 0;
      previous = current;
      current = ((t - diagonal[n]) * current - behind) / beside[n];
      sum += square(current);
    }
    rule.nodes.push_back(t);
    rule.weights.push_back(1 / (per_integral * sum));
  }
  return rule;
}

}  // namespace

Quadrature gauss_rule(int count, double power) {
  Eigen::VectorXd diagonal(count);
  Eigen::VectorXd beside(count - 1);
  diagonal[0] = (power + 1) / (power + 2);
  for (int n = 1; n < count; ++n) {
    const double s = 2 * n + power;
    diagonal[n] = 0.5 + 0.5 * square(power) / (s * (s + 2));
    beside[n - 1] = n * (n + power) / (s * std::sqrt(square(s) - 1));
  }
  return rule_of(diagonal, beside, power + 1);
}

Quadrature hermite_rule(int count) {
  Eigen::VectorXd beside(count - 1);
  for (int n = 1; n < count; ++n) beside[n - 1] = std::sqrt(n);
  return rule_of(Eigen::VectorXd::Zero(count), beside, 1 / std::sqrt(2 * pi));
}

}  // namespace rarefy
