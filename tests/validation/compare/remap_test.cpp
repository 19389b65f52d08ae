#include "validation/compare/remap.hpp"

#include <gtest/gtest.h>

#include <random>

#include "validation/compare/flows.hpp"

namespace rarefy::compare_tests {
namespace {

std::vector<Bin> bins_on(const std::vector<std::vector<double>>& edges) {
  std::vector<Bin> bins;
  fields_on(edges, [&](const Bin& bin) {
    bins.push_back(bin);
    return CellState{};
  });
  return bins;
}

TEST(Remap, IsExactForAParabolaOnUnequalCellsIn3D) {
  const auto flow = [](const Bin& bin) {
    double n = 10;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double a = bin.low[axis];
      const double b = bin.high[axis];
      n += (a + b) / 2 - (1.0 + static_cast<double>(axis)) * (a * a + a * b + b * b) / 3;
    }
    return maxwellian(n * 1e20, {}, 300);
  };
  const Fields fields =
      fields_on({{0, 0.1, 0.35, 0.5, 0.9, 1}, {0, 0.2, 0.7, 1}, even_edges(4, 1)}, flow);
  std::vector<Bin> bins = bins_on({even_edges(13, 1), even_edges(7, 1), even_edges(3, 1)});
  bins.push_back({{0, 0.2, 1}, {0, 0.2, 1}});  // a point on two faces and on an edge between cells
  const auto states = average_onto(fields, argon, bins);
  for (std::size_t i = 0; i < bins.size(); ++i) {
    ASSERT_NEAR(states[i].value().number_density / flow(bins[i]).number_density, 1, 1e-12) << i;
  }
}

TEST(Remap, ConservesMassMomentumAndEnergy) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> factor(0.9, 1.1);
  const std::vector<std::vector<double>> edges = {
      {0, 0.1, 0.35, 0.5, 0.9, 1}, even_edges(6, 1), even_edges(2, 1)};
  const Fields fields = fields_on(edges, [&](const Bin&) {
    const Vector velocity = {200 * factor(random), 0, 0};
    const double density = 1e21 * factor(random);
    return maxwellian(density, velocity, 300 * factor(random));
  });
  const auto totals = [&](const std::vector<Bin>& bins) {
    Vector sums{};
    const auto states = average_onto(fields, argon, bins);
    for (std::size_t i = 0; i < bins.size(); ++i) {
      const CellState& s = states[i].value();
      const double mass = volume_of(bins[i]) * argon.mass * s.number_density;
      sums[0] += mass;
      sums[1] += mass * s.velocity[0];
      sums[2] += mass * dot(s.velocity, s.velocity) / 2 + 1.5 * s.pressure * volume_of(bins[i]);
    }
    return sums;
  };
  const Vector before = totals(bins_on(edges));
  const Vector after = totals(bins_on({even_edges(17, 1), even_edges(4, 1), even_edges(5, 1)}));
  for (std::size_t i = 0; i < 3; ++i) EXPECT_NEAR(after[i] / before[i], 1, 1e-13);
}

TEST(Remap, PoolsTwoStreamsAsOneSampleOfMolecules) {
  // Three parts at -w/3 and one at +w, with w = (120, 60, 0), about a common drift.
  const Fields fields = fields_on({even_edges(2)}, [](const Bin& bin) {
    return bin.low[0] == 0 ? maxwellian(3e21, {10, -20, 0}, 300)
                           : maxwellian(1e21, {170, 60, 0}, 300);
  });
  const CellState bin = average_onto(fields, argon, bins_on({even_edges(1)}))[0].value();
  const double density = 2e21 * argon.mass;
  const double w2 = 120 * 120 + 60 * 60;
  EXPECT_NEAR(bin.velocity[0], 50, 1e-12);
  EXPECT_NEAR(bin.temperature, 300 + argon.mass * (w2 / 3) / (3 * boltzmann_constant), 1e-10);
  EXPECT_NEAR(bin.stress[3], density * 120 * 60 / 3, 1e-12);
  EXPECT_NEAR(bin.heat_flux[0], density / 2 * 120 * w2 * (0.25 - 0.75 / 27), 1e-9);
}

TEST(Remap, AJumpMakesNoNewExtremes) {
  const Fields fields = fields_on({even_edges(8)}, [](const Bin& bin) {
    return maxwellian(bin.low[0] < 4e-4 ? 1e24 : 1e20, {}, 300);
  });
  for (const auto& state : average_onto(fields, argon, bins_on({even_edges(50)}))) {
    EXPECT_GE(state.value().number_density, 1e20 * (1 - 1e-12));
    EXPECT_LE(state.value().number_density, 1e24 * (1 + 1e-12));
  }
}

TEST(Remap, LeavesOutSolids) {
  const Fields fields = fields_on({even_edges(4), even_edges(4)}, [](const Bin& bin) {
    return bin.low[0] < 4e-4 && bin.low[1] < 4e-4 ? CellState{.solid = true}
                                                  : maxwellian(1e21, {}, 300);
  });
  const auto states = average_onto(fields, argon, bins_on({even_edges(3), even_edges(3)}));
  EXPECT_FALSE(states[0]);
  for (std::size_t i = 1; i < states.size(); ++i)
    EXPECT_NEAR(states[i].value().number_density, 1e21, 1e8);
}

}  // namespace
}  // namespace rarefy::compare_tests
