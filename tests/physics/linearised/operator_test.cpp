#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "physics/linearised/linear_operator.hpp"

namespace rarefy {
namespace {

const Gas spheres{.mass = 1, .diameter = 1, .reference_temperature = 1, .boltzmann = 1};

std::array<AxisShape, 3> gauss_axes() {
  const AxisShape axis{
      .modes = 18, .half_width = 9, .side_nodes = 7, .mirrored = false, .hermite = true};
  return {axis, axis, axis};
}

Eigen::VectorXd rate_of(const LinearOperator& collisions, const Eigen::VectorXd& g) {
  return collisions.gain_of(collisions.modes_of(g)) - collisions.frequencies().cwiseProduct(g);
}

// Chapman and Enskog's equation, solved on the nodes by iteration.
TEST(LinearOperator, HasTheViscosityOfHardSpheres) {
  const PhaseSpace phase(spheres, gauss_axes());
  const Disturbances gas(phase, {1, 1}, std::nullopt);
  const Eigen::VectorXd shear = gas.speeds({1, 0, 0}).cwiseProduct(gas.speeds({0, 1, 0}));
  double allowed = 3e-3;  // the promise of `standard`, whose lowest degree is the first
  for (const int degree : {4, 6, 8}) {
    const LinearOperator collisions(gas, Operator::boltzmann, degree);
    Eigen::VectorXd g = 0 * shear;
    for (int pass = 0; pass < 40; ++pass)
      g += (rate_of(collisions, g) + shear).cwiseQuotient(collisions.frequencies());
    const double viscosity = gas.weights().dot(shear.cwiseProduct(g));
    const double error = std::abs(viscosity / (1.016034 * 5 / (16 * std::sqrt(pi))) - 1);
    EXPECT_LT(error, allowed) << degree;
    allowed = error / 3;  // as the error control assumes
  }
}

TEST(LinearOperator, ConservesAndIsSymmetricAndDissipative) {
  Gas light = spheres;
  light.mass = 0.1;
  light.rotation = {.degrees = 2, .chance = 0.3};
  const Mixture mixture({{spheres, "A"}, {light, "B"}}, {*usual_pair_law(spheres, light)});
  const PhaseSpace phase(mixture, gauss_axes());
  const Disturbances gas(phase, {1, 1, {}, {0.3, 0.7}}, std::nullopt);
  Eigen::VectorXd weights(gas.size());
  for (int c = 0; c < gas.components(); ++c)
    weights.segment(c * gas.nodes(), gas.nodes()) = gas.density(c) * gas.weights();
  std::mt19937 random(17);
  std::normal_distribution<double> normal;
  const auto any = [&] {
    return Eigen::VectorXd::NullaryExpr(gas.size(), [&] { return normal(random); }).eval();
  };
  for (const Operator model : {Operator::boltzmann, Operator::shakhov, Operator::bgk}) {
    const LinearOperator collisions(gas, model, 4);
    const Eigen::VectorXd g = any(), h = any(), rate = weights.cwiseProduct(rate_of(collisions, g));
    const double loss = -rate.dot(g);
    EXPECT_GT(loss, 0);
    EXPECT_NEAR(rate.dot(h), weights.cwiseProduct(rate_of(collisions, h)).dot(g), 1e-12 * loss);
    EXPECT_NEAR(rate.dot(gas.maxwellian({0.3, -1, 0.5}, 0.7)), 0, 1e-12 * loss);
    for (const int c : {0, 1})
      EXPECT_NEAR(rate.segment(c * gas.nodes(), gas.nodes()).sum(), 0, 1e-12 * loss);
  }
}

}  // namespace
}  // namespace rarefy
