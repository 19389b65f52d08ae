#include "space/element/element.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace rarefy {
namespace {

/// Sum_j factor(j) x_j^degree, over the places of a line.
template <class Factor>
double on_monomial(const Element& element, int degree, Factor factor) {
  double sum = 0;
  for (int j = 0; j < element.side(); ++j) {
    sum += factor(j) * std::pow(element.rule().nodes[j], degree);
  }
  return sum;
}

TEST(Element, TakesValuesAndMeansOfItsOwnPolynomialsExactly) {
  for (int order = 0; order <= 3; ++order) {
    const Element element(order, {0});
    for (int k = 0; k <= order; ++k) {
      const auto mean = [&](double from, double to) {
        return on_monomial(element, k, [&](int j) { return element.shape(j, from, to); });
      };
      EXPECT_NEAR(mean(0.3, 0.3), std::pow(0.3, k), 1e-14);
      EXPECT_NEAR(mean(0.5, 1), 2 * (1 - std::pow(0.5, k + 1)) / (k + 1), 1e-14);
      EXPECT_NEAR(on_monomial(element, k, [&](int j) { return element.trace(j); }), 1, 1e-14);
    }
  }
}

// With the polynomial's own value upstream there is no jump, and transport is the derivative.
TEST(Element, DifferentiatesItsOwnPolynomialsExactly) {
  for (int order = 0; order <= 3; ++order) {
    const Element element(order, {0});
    for (int k = 0; k <= order; ++k) {
      for (int i = 0; i < element.side(); ++i) {
        const double exact = k * std::pow(element.rule().nodes[i], k - 1),
                     upstream = k == 0 ? 1 : 0;
        EXPECT_NEAR(on_monomial(element, k, [&](int j) { return element.slope(j, i); }), exact,
                    1e-13);
        EXPECT_NEAR(on_monomial(element, k, [&](int j) { return element.advection(i, j); }),
                    exact + element.inflow(i) * upstream, 1e-13);
      }
    }
  }
}

TEST(Element, InterpolatesAtOneOrderAboveItsDegree) {
  for (int order = 0; order <= 3; ++order) {
    const Element element(order, {0});
    const auto error = [&](double width) {
      double end = 0;
      for (int j = 0; j < element.side(); ++j) {
        end += element.trace(j) * std::exp(width * element.rule().nodes[j]);
      }
      return std::exp(width) - end;
    };
    EXPECT_NEAR(std::log2(error(0.04) / error(0.02)), order + 1, 0.03);
    // The remainder at the end of n Gauss points is h^n n! / (2 n)! times the n-th derivative.
    const int n = order + 1;
    EXPECT_NEAR(error(0.02) / std::pow(0.02, n) * std::tgamma(2 * n + 1) / std::tgamma(n + 1), 1,
                0.02);
  }
}

// With the weights W, the symmetric part of W x advection is half the squared values at both ends.
TEST(Element, TransportConservesAndLosesEnergyOnlyAtItsEnds) {
  for (int order = 0; order <= 3; ++order) {
    const Element element(order, {0});
    const std::vector<double>& w = element.rule().weights;
    for (int j = 0; j < element.side(); ++j) {
      double lost = 0;
      for (int i = 0; i < element.side(); ++i) {
        lost += w[i] * element.advection(i, j);
        const double ends =
            element.trace(i) * element.trace(j) + element.shape(i, 0, 0) * element.shape(j, 0, 0);
        EXPECT_NEAR(w[i] * element.advection(i, j) + w[j] * element.advection(j, i), ends, 1e-13);
      }
      EXPECT_NEAR(lost, element.trace(j), 1e-13);
    }
  }
}

TEST(Element, FindsEachPointFromItsLineAndPlace) {
  for (const std::vector<int>& axes : {std::vector{1}, {0, 2}, {0, 1, 2}}) {
    const Element element(2, axes);
    ASSERT_EQ(element.points(), std::pow(3, axes.size()));
    for (int point = 0; point < element.points(); ++point) {
      for (const int a : axes) {
        const int line = element.line_of(point, a);
        EXPECT_LT(line, element.face_points());
        EXPECT_EQ(element.on_line(line, a, element.place(point, a)), point);
      }
    }
  }
  EXPECT_EQ(Element(2, {0, 2}).coordinate(4, 1), 0.5);
}

}  // namespace
}  // namespace rarefy
