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

// Stieltjes's procedure, on a rule fine enough to stand for the integral.
Quadrature half_hermite_rule(int count, double end, bool crowded) {
  const auto speed = [&](double t) { return end * (crowded ? t * t : t); };
  const auto density = [&](double t) {
    return end * (crowded ? 2 * t : 1) * std::exp(-square(speed(t)) / 2);
  };
  const Quadrature fine = gauss_rule(count + 60);
  const Eigen::ArrayXd t = Eigen::ArrayXd::Map(fine.nodes.data(), std::ssize(fine.nodes));
  Eigen::ArrayXd current =
      t.unaryExpr(density) * Eigen::ArrayXd::Map(fine.weights.data(), t.size());
  const double integral = current.sum();
  current = (current / integral).sqrt();
  Eigen::ArrayXd behind = 0 * current;
  Eigen::VectorXd diagonal(count), beside(count - 1);
  for (int n = 0; n < count; ++n) {
    diagonal[n] = (t * current.square()).sum();
    if (n + 1 == count) break;
    const Eigen::ArrayXd next = (t - diagonal[n]) * current - behind;
    beside[n] = next.matrix().norm();
    behind = beside[n] * current;
    current = next / beside[n];
  }
  Quadrature rule = rule_of(diagonal, beside, 1 / integral);
  for (int i = 0; i < count; ++i) {
    rule.nodes[i] = speed(rule.nodes[i]);
    rule.weights[i] *= std::exp(square(rule.nodes[i]) / 2);
  }
  return rule;
}

}  // namespace rarefy
