#include <gtest/gtest.h>

#include "physics/collision/classical.hpp"
#include "physics/collision/directions.hpp"
#include "physics/collision/samples.hpp"

namespace rarefy::samples {
namespace {

const Gas spheres = unit_gas(MolecularModel::hard_sphere);
const std::vector<Macro> crossing = {{0.6, {1, 0.3, 0}, 0.7}, {0.4, {-0.8, -0.5, 0.6}, 0.9}};

/// The kernel modes of hard spheres, from the closed forms of the paper and no table.
double hard_sphere_mode(const DirectionSet& set, const Vector& l, const Vector& m, double radius) {
  const auto sinc = [](double x) { return x == 0 ? 1 : std::sin(x) / x; };
  double sum = 0;
  for (int e = 0; e < set.size(); ++e) {
    const double along = radius * dot(l, set[e]);
    const double across = radius * std::sqrt(std::abs(dot(m, m) - square(dot(m, set[e]))));
    const double disc = across < 1e-6 ? 0.5 : j1(across) / across;
    sum += set.weights(4)[e] * (2 * sinc(along) - square(sinc(along / 2))) * 2 * pi * disc;
  }
  return sum * std::pow(radius, 4);
}

TEST(Spectral, TwoWavesGiveTheClosedFormKernelMode) {
  const VelocityGrid grid = box(12, pi);
  const Vector l{1, -2, 0}, m{3, 1, -2};
  const Values g = sampled(grid, [&](const Vector& v) { return std::cos(dot(l, v)); });
  const Values f = sampled(grid, [&](const Vector& v) { return std::sin(dot(m, v)); });
  const auto spectral = make_spectral_operator(grid, gas_kernel(spheres, grid, 1), {{4}});
  spectral->load_pair({}, {4}, f.data(), g.data());
  const DirectionSet set(3, {4}, {});
  const double mode =
      hard_sphere_mode(set, l, m, grid.radius()) - hard_sphere_mode(set, m, m, grid.radius());
  const Values expected = sampled(
      grid, [&](const Vector& v) { return mode * std::cos(dot(l, v)) * std::sin(dot(m, v)); });
  EXPECT_LT(relative_error(grid, loaded_rate(*spectral, 4, g), expected), 1e-11);
}

TEST(Spectral, EqualsTheDirectDoubleSum) {
  const std::vector<Gas> gases{spheres, unit_gas(MolecularModel::vss, 0.81, 1.4),
                               unit_gas(MolecularModel::power_law, 1.2),
                               unit_gas(MolecularModel::power_law, 1, 1, 2)};
  for (const Gas& gas : gases) {
    const VelocityGrid grid = box(8, 4, 0, gas.dimensions);
    const SeparableKernel kernel = gas_kernel(gas, grid, 2);
    // The direct sum drops the Nyquist modes from the loss term too, so the input has none.
    const auto smooth = [&](double phase) {
      return sampled(grid, [&](const Vector& v) {
        return std::pow(
            1.2 + std::cos(pi / 4 * v[0] + phase) * std::sin(pi / 4 * (v[1] - v[2]) + 1), 3);
      });
    };
    const Values f = smooth(0.3), g = smooth(1.7);
    Values direct(f.size());
    ClassicalOperator(grid, kernel, 4).evaluate(f.data(), g.data(), direct.data());
    const auto spectral = make_spectral_operator(grid, kernel, {{4}, false, false, true});
    spectral->load_pair({}, {4}, f.data(), g.data());
    EXPECT_LT(relative_error(grid, loaded_rate(*spectral, 4, g), direct), 1e-12);
  }
}

TEST(Spectral, PrecisionsAndBackendsAgree) {
  const VelocityGrid grid = box(16, 6);
  const Values f = streams(grid, crossing),
               reference = plain_rate(grid, spheres, {{4}, false, true}, f);
  EXPECT_LT(relative_error(grid, plain_rate(grid, spheres, {{4}, false, false}, f), reference),
            1e-12);
  EXPECT_LT(relative_error(grid, plain_rate(grid, spheres, {{4}, true, false}, f), reference),
            1e-4);
  EXPECT_LT(relative_error(grid, plain_rate(grid, spheres, {{4}, true, true}, f), reference), 1e-4);
}

TEST(Spectral, DoublingMakesNoTransformTwice) {
  const VelocityGrid grid = box(12, 5);
  const Values f = streams(grid, crossing);
  const auto spectral = make_spectral_operator(grid, gas_kernel(spheres, grid, 1), {{4, 8, 16}});
  spectral->load({}, {4, 8, 16}, f.data());
  int evaluations = 0;
  for (const auto& [level, directions] : {std::pair{4, 13}, {8, 57}, {16, 241}}) {
    EXPECT_LT(relative_error(grid, loaded_rate(*spectral, level, f),
                             plain_rate(grid, spheres, {{level}}, f)),
              1e-12);
    EXPECT_EQ(spectral->transforms(), 1 + directions + ++evaluations);  // f, the gain, and each nu
  }
}

TEST(Spectral, SharingDirectionsAmongThreadsChangesNoBit) {
  const VelocityGrid grid = box(12, 5);
  const Values f = streams(grid, crossing);
  for (const bool single : {false, true}) {
    const auto spectral =
        make_spectral_operator(grid, gas_kernel(spheres, grid, 1), {{6}, single, false, false, 3});
    spectral->load({0, true}, {6}, f.data());
    EXPECT_EQ(loaded_rate(*spectral, 6, f, {0, true}), plain_rate(grid, spheres, {{6}, single}, f));
  }
}

// An operator that keeps a usual Maxwellian shares filters among the images of a direction.
TEST(Spectral, TurnedSpectraGiveWhatEachDirectionsOwnFiltersDo) {
  const VelocityGrid grid = box(12, 5);
  const Values f = streams(grid, crossing), g = streams(grid, {{1, {0.2, 0.7, -0.4}, 0.8}});
  const auto rates = [&](bool fftw, double usual_theta, Worker worker) {
    const auto spectral = make_spectral_operator(
        grid, gas_kernel(spheres, grid, 1),
        {.levels = {4, 8}, .fftw = fftw, .workers = 3, .usual_theta = usual_theta});
    std::vector<Values> found;
    spectral->load(worker, {4}, f.data());
    found.push_back(loaded_rate(*spectral, 4, f, worker));
    spectral->load_pair(worker, {4}, f.data(), g.data());
    found.push_back(loaded_rate(*spectral, 4, g, worker));
    spectral->load_deviation(worker, {4, 8}, {.density = 1, .theta = 1}, f.data());
    for (const int level : {4, 8}) {
      Values gain(f.size()), nu = gain, nu_maxwellian = gain;
      spectral->evaluate(worker, level, gain.data(), nu.data(), nu_maxwellian.data());
      found.insert(found.end(), {gain, nu, nu_maxwellian});
    }
    return found;
  };
  for (const bool fftw : {false, true}) {
    const std::vector<Values> own = rates(fftw, 0, {}), turned = rates(fftw, 1, {});
    for (std::size_t i = 0; i < own.size(); ++i)
      EXPECT_LT(relative_error(grid, turned[i], own[i]), 1e-12) << i;
    EXPECT_EQ(rates(fftw, 1, {0, true}), turned);
  }
}

TEST(Spectral, SymmetryLeavesOneDirectionOfEachOrbit) {
  EXPECT_EQ(DirectionSet(3, {8}, {{false, false, true}}).size(), 33);
  EXPECT_EQ(DirectionSet(3, {8}, {{false, true, true}, true}).size(), 13);
  EXPECT_EQ(DirectionSet(2, {8}, {{}, false, true}).size(), 8);

  const std::vector<Macro> axial = {{0.6, {1, 0, 0}, 0.7}, {0.4, {-0.8, 0, 0}, 0.9}};
  const VelocityGrid whole = box(16, 6), half = box(16, 6, 2);
  const VelocityGrid quarter({half[0].shape, half[1].shape, half[2].shape}, true);
  const Values full = plain_rate(whole, spheres, {{6}}, streams(whole, axial));
  Values kept;
  for (int v = 0; v < whole.size(); ++v) {
    if (whole.velocities(1)[v] > 0 && whole.velocities(2)[v] > 0) kept.push_back(full[v]);
  }
  EXPECT_LT(
      relative_error(quarter, plain_rate(quarter, spheres, {{6}}, streams(quarter, axial)), kept),
      1e-12);
}

TEST(Spectral, ConvergesSpectrallyInTheDirectionsOfAnAnisotropicPlaneState) {
  const Gas maxwell = unit_gas(MolecularModel::power_law, 1, 1, 2);
  const VelocityGrid grid = box(64, 12, 0, 2);
  const Values f = streams(grid, {{0.6, {1.5, 0.4, 0}, 0.7}, {0.4, {-1.2, -0.7, 0}, 0.9}});
  const Values exact = plain_rate(grid, maxwell, {{48}}, f);
  const auto error = [&](int level) {
    return relative_error(grid, plain_rate(grid, maxwell, {{level}}, f), exact);
  };
  EXPECT_GT(error(2), 1e-2);
  // Each doubling gains more digits than the one before, which no power of M would.
  EXPECT_GT(error(4) / error(8), 10 * error(2) / error(4));
  EXPECT_LT(error(16), 1e-9);
  const Values half_circle = plain_rate(grid, maxwell, {{4}, false, false, true}, f);
  EXPECT_LT(relative_error(grid, plain_rate(grid, maxwell, {{4}}, f), half_circle), 1e-12);
}

}  // namespace
}  // namespace rarefy::samples
