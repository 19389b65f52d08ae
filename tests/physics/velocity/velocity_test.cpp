#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "base/quadrature/quadrature.hpp"
#include "physics/velocity/axis_matrix.hpp"
#include "physics/velocity/basis.hpp"

namespace rarefy {
namespace {

/// Crowded half-range nodes, a uniform axis off centre, and a mirrored one.
VelocityGrid mixed_grid() {
  return VelocityGrid({AxisShape{20, 0, 8, 16, true, false}, AxisShape{22, 0.5, 8, 0, false, false},
                       AxisShape{20, 0, 7.5, 0, false, true}});
}

TEST(Quadrature, IsExactForPolynomialsTimesItsWeight) {
  for (const double power : {-0.9, 0.0, 1.38}) {
    const Quadrature rule = gauss_rule(9, power);
    for (int degree = 0; degree < 18; ++degree) {
      double sum = 0;
      for (int i = 0; i < 9; ++i) sum += rule.weights[i] * std::pow(rule.nodes[i], degree);
      EXPECT_NEAR(sum * (degree + power + 1), 1, 1e-12);
    }
  }
}

TEST(Equilibrium, HasExactlyItsMomentsAndLeavesNoneInADeviation) {
  const VelocityGrid grid = mixed_grid();
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (int trial = 0; trial < 30; ++trial) {
    const Macro state{std::exp(20 * uniform(random)),
                      {uniform(random), uniform(random), 0},
                      std::exp(uniform(random))};
    Equilibrium equilibrium(grid);
    ASSERT_TRUE(equilibrium.fit(state));
    std::vector<double> f(grid.size());
    equilibrium.add(1, nullptr, f.data());
    for (double& value : f) value *= uniform(random);
    equilibrium.remove_invariants(f.data());
    equilibrium.add(1, f.data(), f.data());
    const Macro found = macro_of(grid, f.data());
    EXPECT_NEAR(found.density / state.density, 1, 1e-14);
    EXPECT_NEAR(found.theta / state.theta, 1, 1e-14);
    for (int a = 0; a < 3; ++a) EXPECT_NEAR(found.velocity[a], state.velocity[a], 1e-14);
  }
}

TEST(Equilibrium, RefusesStatesThatTheGridCannotHold) {
  const VelocityGrid grid = mixed_grid();
  Equilibrium equilibrium(grid);
  EXPECT_FALSE(equilibrium.fit({1, {}, 1e-4}));
  EXPECT_FALSE(equilibrium.fit({1, {0, 30, 0}, 1}));
  EXPECT_FALSE(equilibrium.fit({-1, {}, 1}));
  EXPECT_FALSE(equilibrium.fit({1, {}, std::nan("")}));
}

TEST(MomentBasis, GivesTheFluxesOfAMovingMaxwellian) {
  const VelocityGrid grid = mixed_grid();
  const Macro state{2, {0.4, 0.9, 0}, 0.8};
  Equilibrium equilibrium(grid);
  ASSERT_TRUE(equilibrium.fit(state));
  std::vector<double> f(grid.size());
  equilibrium.add(1, nullptr, f.data());
  const MomentBasis basis(grid);
  const MomentVector m = basis.of(f.data());
  const Fluxes fluxes = basis.fluxes(m);
  const double enthalpy = 2.5 * state.theta + 0.5 * dot(state.velocity, state.velocity);
  for (int a = 0; a < 3; ++a) {  // to the quadrature's accuracy
    EXPECT_NEAR(fluxes.energy_flux[a], 2 * state.velocity[a] * enthalpy, 1e-4);
    for (int b = 0; b < 3; ++b) {
      EXPECT_NEAR(fluxes.momentum_flux[a][b],
                  2 * (state.velocity[a] * state.velocity[b] + (a == b ? 0.8 : 0)), 1e-4);
    }
  }
  const MomentVector back = basis.of(fluxes);
  for (int i = 0; i < moment_count; ++i)
    EXPECT_NEAR(back[i], m[i], i + 1 < moment_count ? 1e-13 : 1e-3);
}

TEST(AxisMatrix, AccelerationShiftsAGaussianOnEveryKindOfAxis) {
  for (const AxisShape& shape :
       {AxisShape{32, 0, 9, 0, false, false}, AxisShape{32, 0, 9, 24, false, false},
        AxisShape{32, 0, 9, 30, true, false}, AxisShape{32, 12, 9, 24, false, false}}) {
    for (const double shift : {-0.7, 0.7}) {
      const VelocityAxis axis(shape);
      std::vector<double> f, moved(axis.size());
      for (const double v : axis.nodes) f.push_back(std::exp(-0.5 * square(v - shape.centre)));
      exponential(acceleration_matrix(axis, shift / 2), 2)
          .apply(0, {axis.size(), 1, 1}, f.data(), moved.data());
      for (int i = 0; i < axis.size(); ++i) {
        EXPECT_NEAR(moved[i], std::exp(-0.5 * square(axis.nodes[i] - shape.centre - shift)), 1e-5);
      }
    }
  }
}

}  // namespace
}  // namespace rarefy
