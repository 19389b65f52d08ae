#include "base/quadrature/quadrature.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rarefy {
namespace {

double sum_of_power(const Quadrature& rule, int degree) {
  double sum = 0;
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    sum += rule.weights[i] * std::pow(rule.nodes[i], degree);
  }
  return sum;
}

TEST(GaussRule, IsExactToTwiceItsCountLessOneForAnyWeight) {
  for (const double power : {-0.9, -0.5, 0.0, 1.0, 2.5}) {
    for (const int count : {1, 2, 3, 8, 40}) {
      const Quadrature rule = gauss_rule(count, power);
      for (int degree = 0; degree < 2 * count; ++degree) {
        EXPECT_NEAR(sum_of_power(rule, degree) * (power + degree + 1), 1, 1e-11)
            << count << " nodes, t^" << power << " t^" << degree;
      }
    }
  }
}

// Gauss-Legendre's remainder for t^(2 n) on [0, 1] is n!^4 / ((2 n + 1) (2 n)!^2).
TEST(GaussRule, MissesTheNextDegreeByTheClassicalRemainder) {
  for (int n = 1; n <= 5; ++n) {
    const double remainder =
        std::pow(std::tgamma(n + 1), 4) / ((2 * n + 1) * std::pow(std::tgamma(2 * n + 1), 2));
    EXPECT_NEAR(1.0 / (2 * n + 1) - sum_of_power(gauss_rule(n), 2 * n), remainder, 1e-14);
  }
}

TEST(GaussRule, HasAscendingInnerNodesAndPositiveWeights) {
  for (const double power : {-0.9, 0.0, 2.5}) {
    const Quadrature rule = gauss_rule(256, power);
    EXPECT_TRUE(std::ranges::is_sorted(rule.nodes));
    EXPECT_GT(rule.nodes.front(), 0);
    EXPECT_LT(rule.nodes.back(), 1);
    EXPECT_GT(std::ranges::min(rule.weights), 0);
  }
}

TEST(HermiteRule, GivesTheGaussianMomentsUpToItsDegree) {
  for (const int n : {2, 4, 6}) {
    double moment = std::sqrt(2 * std::numbers::pi);
    for (int power = 0; power < 2 * n; power += 2) {
      EXPECT_NEAR(sum_of_power(hermite_rule(n), power) / moment, 1, 1e-13) << n;
      moment *= power + 1;
    }
  }
}

}  // namespace
}  // namespace rarefy
