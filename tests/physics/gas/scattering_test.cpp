#include "physics/gas/scattering.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/core/vector.hpp"
#include "physics/gas/catalogue.hpp"
#include "physics/gas/sonine.hpp"

namespace rarefy {
namespace {

// For V = r^-4 the sections are sqrt(8 / E) times A1(5) = 0.422 and 1.5 A2(5) = 1.5 x 0.436
// (Chapman and Cowling's, as commonly quoted).
TEST(Deflection, MaxwellMoleculesHaveTheirKnownCrossSections) {
  for (const double energy : {0.3, 1.0, 500.0}) {
    const CrossSections found =
        classical_cross_sections([](double r) { return 1 / square(r * r); }, energy);
    const double unit = 2 * std::sqrt(2 / energy);
    EXPECT_NEAR(found.first / unit, 0.422, 0.0005);
    EXPECT_NEAR(found.second / (1.5 * unit), 0.436, 0.0005);
  }
}

TEST(Deflection, ASteepWallScattersAsHardSpheresDo) {
  const CrossSections found =
      classical_cross_sections([](double r) { return std::pow(r, -3000); }, 1);
  EXPECT_THAT((std::array{found.first, found.second, found.fourth}),
              testing::Each(testing::DoubleNear(1, 0.005)));
}

// Kim and Monroe, J. Comput. Phys. 273 (2014) 358; second-hand.
TEST(Scattering, LennardJonesCollisionIntegralsAreThePublishedOnes) {
  // T, then Omega(1, 1) to (1, 3) and (2, 2) to (2, 4).
  constexpr auto table = std::to_array<std::array<double, 7>>({
      {0.5, 2.06625, 1.70723, 1.46963, 2.28520, 2.00707, 1.78821},
      {1, 1.43979, 1.20419, 1.07612, 1.59315, 1.38932, 1.25855},
      {2, 1.07541, 0.95147, 0.88832, 1.17580, 1.07213, 1.01129},
      {3, 0.95005, 0.86483, 0.81937, 1.03884, 0.97063, 0.92930},
      {10, 0.74224, 0.70079, 0.67330, 0.82438, 0.79264, 0.76929},
      {100, 0.51676, 0.48963, 0.47021, 0.58514, 0.56275, 0.54535},
  });
  const Scattering& scattering = Scattering::of(Potential::lennard_jones);
  for (const auto& row : table) {
    for (int column = 0; column < 6; ++column) {
      const int l = 1 + column / 3, s = l + column % 3;
      EXPECT_NEAR(scattering.collision_integral(l, s, row[0]) / row[1 + column], 1, 1e-3)
          << l << s << " at " << row[0];
    }
    EXPECT_NEAR(scattering.viscosity_area(row[0]) / row[4], 1, 1e-3) << row[0];
  }
}

TEST(Scattering, TheSecondApproximationIsChapmanAndCowlingsAndTheTableIsConverged) {
  const Scattering& scattering = Scattering::of(Potential::lennard_jones);
  for (const double temperature : {0.7, 5.0, 100.0}) {
    const auto moment = [&](int l, int s) {
      return std::tgamma(s + 2) * scattering.collision_integral(std::min(l, 4), s, temperature);
    };
    const double b11 = 4 * moment(2, 2), b12 = 7 * moment(2, 2) - 2 * moment(2, 3);
    const double b22 = 301.0 / 12 * moment(2, 2) - 7 * moment(2, 3) + moment(2, 4);
    EXPECT_NEAR(sonine_factors(3, moment, 2).viscosity, 1 + square(b12) / (b11 * b22 - square(b12)),
                1e-12);
    const SonineFactors more = sonine_factors(3, moment, 7);
    EXPECT_NEAR(scattering.sonine(temperature).viscosity, more.viscosity, 1e-4) << temperature;
    EXPECT_NEAR(scattering.sonine(temperature).conductivity, more.conductivity, 1e-4)
        << temperature;
  }
}

TEST(Potentials, HaveTheirWellsWhereTheirAuthorsSay) {
  EXPECT_NEAR(reduced_potential(Potential::helium, 5.60350504 * 0.52917721 / 2.64), -1, 1e-4);
  EXPECT_NEAR(reduced_potential(Potential::argon, 3.76182 / 3.357), -1, 1e-4);
}

// Argon: Lemmon and Jacobsen's fit to experiments (2004), which is good to about 1%. Helium: the
// quantum value that Sharipov, Physica A 508 (2018) 797, gives. All are second-hand.
TEST(Potentials, GiveTheViscositiesOfArgonAndHelium) {
  const TransportCoefficients argon(ab_initio_gas(Potential::argon));
  EXPECT_NEAR(argon.viscosity(200) / 15.972e-6, 1, 0.01);
  EXPECT_NEAR(argon.viscosity(300) / 22.724e-6, 1, 0.01);
  EXPECT_NEAR(argon.viscosity(1000) / 55.682e-6, 1, 0.01);
  EXPECT_NEAR(argon.conductivity(500) / 26.705e-3, 1, 0.01);
  const TransportCoefficients helium(ab_initio_gas(Potential::helium));
  EXPECT_NEAR(helium.viscosity(3000) / 105.171e-6, 1, 0.002);
}

TEST(Potentials, ANamedFitIsDoubtedJustWhereItIsOverTenPercentOut) {
  for (const Potential potential : {Potential::helium, Potential::argon}) {
    const std::string name = atom_name(potential);
    const Gas fit = named_gas(name).value_or(Gas{});
    const TransportCoefficients fitted(fit), real(ab_initio_gas(potential));
    for (int step = 0; step < 50; ++step) {
      const double temperature = 35 * std::pow(1.1, step);
      const double error =
          std::abs(fitted.viscosity(temperature) / real.viscosity(temperature) - 1);
      if (std::abs(error - 0.1) < 0.003) continue;  // the range is in round numbers
      EXPECT_EQ(temperature_doubt(fit, name, {temperature, temperature}).has_value(), error > 0.1)
          << name << " at " << temperature << " is out by " << error;
    }
  }
}

}  // namespace
}  // namespace rarefy
