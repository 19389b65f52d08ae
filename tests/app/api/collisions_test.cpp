#include "rarefy/collisions.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <numeric>

namespace rarefy {
namespace {

template <class Function>
std::vector<double> tabulated(const Collisions& collisions, Function function) {
  std::vector<double> f;
  for (const double x : collisions.points()) {
    for (const double y : collisions.points()) {
      for (const double z : collisions.points()) f.push_back(function(x, y, z));
    }
  }
  return f;
}

std::vector<double> drifting(const Collisions& collisions, double speed) {
  return tabulated(collisions, [&](double x, double y, double z) {
    return std::exp(-0.5 * ((x - speed) * (x - speed) + y * y + z * z)) /
           std::pow(2 * std::numbers::pi, 1.5);
  });
}

// Chapman and Cowling's friction between two gases of hard spheres that slip slowly past each
// other.
TEST(Collisions, DragOneGasByAnotherAtTheKnownRate) {
  const CollisionGrid grid{.half_width = 8, .modes = 20, .directions = 6};
  const auto unit = [](double) { return 1.0; };
  Collisions spheres = Collisions::of_kernel(unit, unit, grid);
  std::vector<double> q(spheres.size());
  spheres.evaluate(drifting(spheres, 0.01), drifting(spheres, 0), q);
  const auto momentum =
      tabulated(spheres, [](double x, double, double) { return x * 0.8 * 0.8 * 0.8; });
  EXPECT_NEAR(std::inner_product(q.begin(), q.end(), momentum.begin(), 0.0) / 0.01,
              8 * std::sqrt(std::numbers::pi) / 3, 0.02);
}

TEST(Collisions, OfAGasEqualThoseOfItsKernel) {
  const CollisionGrid grid{.half_width = 6, .modes = 12, .directions = 4};
  const auto diameter = [](double) {
    return 1 / std::sqrt(std::numbers::sqrt2 * std::numbers::pi * 0.5);
  };
  Collisions gas = Collisions::of_gas("{model: hard-sphere, knudsen: 0.5}", grid, true);
  const auto f = tabulated(
      gas, [](double x, double y, double z) { return std::exp(-x * x / 3 - y * y - z * z / 2); });
  std::vector<double> first(gas.size()), second(gas.size());
  gas.evaluate(f, first);
  Collisions::of_kernel(diameter, diameter, grid).evaluate(f, second);
  EXPECT_GT(*std::max_element(first.begin(), first.end()), 0.1);
  for (std::size_t v = 0; v < f.size(); ++v) ASSERT_NEAR(first[v], second[v], 1e-10);
}

TEST(Collisions, RefuseArgumentsThatDoNotFit) {
  EXPECT_THROW(Collisions::of_gas("argon", {}), InputError);
  EXPECT_THROW(Collisions::of_gas("argon", {.half_width = 2000, .directions = 2}), InputError);
  EXPECT_THROW(Collisions::of_gas("nitrogen", {.half_width = 2000}), InputError);
  std::vector<double> wrong(10);
  EXPECT_THROW(Collisions::of_gas("argon", {.half_width = 2000, .modes = 8}).evaluate(wrong, wrong),
               InputError);
}

}  // namespace
}  // namespace rarefy
