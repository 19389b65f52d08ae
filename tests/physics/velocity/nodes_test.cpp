#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "physics/velocity/basis.hpp"
#include "physics/velocity/grad.hpp"

namespace rarefy {
namespace {

VelocityGrid cylinder(int radii, double half_width, double stretch) {
  const AxisShape across{
      .modes = 2 * radii, .half_width = half_width, .stretch = stretch, .radial = true};
  const AxisShape along{
      .modes = 2 * radii + 8, .half_width = half_width, .mirrored = false, .stretch = stretch};
  return VelocityGrid({along, across, across}, true);
}

/// The error in the mean of r^4 under a Maxwellian, which is 8 theta^2.
double ring_error(int radii, double stretch, double theta) {
  const VelocityAxis axis(cylinder(radii, 16, stretch)[1]);
  double sum = 0;
  for (int j = 0; j < axis.size(); ++j) {
    const double r2 = square(axis.speed(j));
    sum += axis.weights[j] * square(r2) * std::exp(-r2 / (2 * theta)) / (2 * pi * theta);
  }
  return std::abs(sum / (8 * square(theta)) - 1);
}

TEST(Nodes, RingsConvergeSpectrally) {
  EXPECT_LT(ring_error(16, 0, 1), 1e-4);
  EXPECT_LT(ring_error(20, 0, 1), 1e-3 * ring_error(16, 0, 1));
}

TEST(Nodes, StretchedRingsHoldColdAndHotGasTogether) {
  EXPECT_GT(ring_error(14, 0, 0.25), 1e-2);
  for (const double theta : {0.25, 1.0, 4.0}) EXPECT_LT(ring_error(14, 10, theta), 1e-4) << theta;
}

TEST(Nodes, StretchedAxesIntegrateABeamAtTheirFocus) {
  for (const int side_nodes : {0, 30}) {
    const VelocityAxis axis({.modes = 40,
                             .half_width = 40,
                             .side_nodes = side_nodes,
                             .mirrored = false,
                             .stretch = 12,
                             .focus = 10});
    for (const Macro& gas : {Macro{1, {10, 0, 0}, 1}, Macro{1, {2, 0, 0}, 25}}) {
      double variance = 0;
      for (int i = 0; i < axis.size(); ++i) {
        const double c2 = square(axis.nodes[i] - gas.velocity[0]) / gas.theta;
        variance += axis.weights[i] * c2 * std::exp(-c2 / 2) / std::sqrt(2 * pi * gas.theta);
      }
      EXPECT_NEAR(variance, 1, 1e-5) << side_nodes << " side nodes, theta " << gas.theta;
    }
  }
}

TEST(Nodes, ACylinderHasTheMomentsOfTheWholeSpace) {
  const VelocityGrid grid = cylinder(16, 9, 2);
  const MomentBasis basis(grid);
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-0.3, 0.3);
  for (int trial = 0; trial < 10; ++trial) {
    const Macro state{1 + uniform(random), {uniform(random), 0, 0}, 1 + uniform(random)};
    const Equilibrium maxwellian = equilibrium_of(grid, state, "test");
    const double stress = uniform(random), heat = uniform(random);
    std::vector<double> f(grid.size());
    add_grad(maxwellian,
             {.stress = {{{stress, 0, 0}, {0, -stress / 2, 0}, {0, 0, -stress / 2}}},
              .heat = {heat, 0, 0}},
             nullptr, f.data());
    maxwellian.remove_invariants(f.data());
    EXPECT_NEAR(grad_moments(maxwellian, f.data()).heat[0], heat, 1e-7);
    maxwellian.add(1, f.data(), f.data());

    const MomentVector m = basis.of(f.data());
    const Macro found = basis.macro(m);
    EXPECT_NEAR(found.density, state.density, 1e-14);
    EXPECT_NEAR(found.velocity[0], state.velocity[0], 1e-14);
    EXPECT_NEAR(found.theta, state.theta, 1e-14);
    const Fluxes own = basis.fluxes(m, state.velocity);
    const double pressure = state.density * state.theta;
    EXPECT_NEAR(own.momentum_flux[0][0] / pressure, 1 + stress, 1e-7);
    EXPECT_NEAR(own.momentum_flux[1][1] / pressure, 1 - stress / 2, 1e-7);
    EXPECT_NEAR(own.momentum_flux[2][2] / pressure, 1 - stress / 2, 1e-7);
    EXPECT_NEAR(own.energy_flux[0] / (pressure * std::sqrt(state.theta)), heat / 2, 1e-7);
  }
}

}  // namespace
}  // namespace rarefy
