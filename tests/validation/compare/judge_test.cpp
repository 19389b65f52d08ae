#include "validation/compare/judge.hpp"

#include <gmock/gmock.h>

#include <random>

#include "validation/compare/flows.hpp"
#include "validation/compare/remap.hpp"
#include "validation/compare/scales.hpp"

namespace rarefy::compare_tests {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::size_t shear_field = stress_field + 3;

/// Couette flow on 20 cells against a noisy sample of it in 50 bins, with the noise stated or not.
class Verdict : public testing::TestWithParam<bool> {
 protected:
  Verdict() {
    run_.summary.converged = true;
    run_.summary.boundaries = {{"x_min", 1, {.traction = {-6.6, 2.02, 0}, .heat_flux = 303}, {}}};
    sample(1);
  }

  void sample(unsigned seed) {
    std::mt19937 random(seed);
    std::normal_distribution<double> normal;
    reference_ = result_as_reference(fields_on({even_edges(50)}, couette), {}, "", target_of(run_));
    reference_.noiseless = false;
    std::vector<ReferenceField> fields;
    for (const auto& [field, noise] : {std::pair{density_field, 3.5e17},
                                       {velocity_field, 0.04},
                                       {velocity_field + 1, 0.06},
                                       {temperature_field, 0.06},
                                       {shear_field, 0.0013},
                                       {heat_flux_field, 0.4}}) {
      ReferenceField& sampled = fields.emplace_back(reference_.fields[field]);
      for (double& value : sampled.values) value += noise * normal(random);
      if (GetParam()) sampled.errors.assign(50, noise);
    }
    reference_.fields = fields;
  }

  [[nodiscard]] Comparison judged(double tolerance = 0.005) const {
    return judge(run_, reference_, average_onto(run_.fields, argon, reference_.bins), tolerance);
  }

  [[nodiscard]] std::vector<std::string> failed_with(const std::function<void(CellState&)>& fault) {
    run_.fields = fields_on({even_edges(20)}, couette);
    for (CellState& cell : run_.fields.cells) fault(cell);
    const Comparison comparison = judged();
    std::vector<std::string> names;
    for (const FieldDifference& field : comparison.fields) {
      if (!field.passed) names.push_back(field.name);
    }
    EXPECT_EQ(comparison.passed, names.empty());
    return names;
  }

  ComparedRun run_{fields_on({even_edges(20)}, couette), {}, argon, true};
  Reference reference_;
};

INSTANTIATE_TEST_SUITE_P(NoiseStatedOrNot, Verdict, testing::Bool());

TEST_P(Verdict, ACorrectRunPassesWhateverTheNoiseDraws) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    sample(seed);
    ASSERT_THAT(failed_with([](CellState&) {}), IsEmpty()) << seed;
  }
  std::vector<std::string> bases;
  for (const FieldDifference& field : judged().fields) bases.push_back(field.basis);
  EXPECT_THAT(bases, ElementsAre("range", "flow", "range", "range", "level", "range"));
}

TEST_P(Verdict, EachWrongFieldFails) {
  EXPECT_THAT(failed_with([](CellState& c) { c.number_density *= 1.002; }),
              ElementsAre("number_density"));
  EXPECT_THAT(failed_with([](CellState& c) { c.velocity[0] = 1; }), ElementsAre("velocity_x"));
  EXPECT_THAT(failed_with([](CellState& c) { c.velocity[1] *= 1.025; }), ElementsAre("velocity_y"));
  EXPECT_THAT(failed_with([](CellState& c) { c.velocity[1] = 0; }), ElementsAre("velocity_y"));
  EXPECT_THAT(failed_with([](CellState& c) { c.temperature = 302.3; }), ElementsAre("temperature"));
  EXPECT_THAT(failed_with([](CellState& c) { c.stress[3] *= 1.01; }), ElementsAre("stress_xy"));
  EXPECT_THAT(failed_with([](CellState& c) { c.heat_flux[0] = 0; }), ElementsAre("heat_flux_x"));
}

TEST_P(Verdict, OurOwnRoughnessIsNotNoise) {
  double sign = 1;
  EXPECT_THAT(failed_with([&](CellState& c) { c.temperature += 0.5 * (sign = -sign); }),
              Contains("temperature"));
}

TEST_P(Verdict, AZeroFieldMayShareOneErrorAcrossItsBins) {
  ReferenceField& velocity_x = reference_.fields[1];
  velocity_x.errors.assign(50, 0.4);
  for (double& value : velocity_x.values) value += 1;
  EXPECT_TRUE(judged().passed);
  for (double& value : velocity_x.values) value += 0.3;
  EXPECT_FALSE(judged().passed);
  reference_.snapshots = 4;
  EXPECT_TRUE(judged().passed);
}

TEST_P(Verdict, ANearlyUniformPressureIsNotJudgedByItsRange) {
  const auto pressure_passes = [&](double factor) {
    const auto exact =
        result_as_reference(fields_on({even_edges(50)}, couette), {}, "", target_of(run_));
    reference_.fields = {exact.fields[pressure_field]};
    for (double& value : reference_.fields[0].values) value *= factor;
    return judged().passed;
  };
  EXPECT_TRUE(pressure_passes(1.001));  // more than its whole range
  EXPECT_FALSE(pressure_passes(1.002));
}

TEST_P(Verdict, TheToleranceIsAShareOfTheRange) {
  for (CellState& cell : run_.fields.cells) cell.velocity[1] += 2.8;  // 2% of 137
  EXPECT_FALSE(judged(0.02).passed);
  EXPECT_TRUE(judged(0.021).passed);
}

TEST_P(Verdict, WallsMustBeWithinTheTolerancePlusTheNoise) {
  reference_.walls = {{"x_min", "shear_stress", 2.031, 0.001}, {"x_min", "heat_flux", 303, 0.2}};
  EXPECT_TRUE(judged().passed);
  reference_.walls[0].value = 2.033;
  EXPECT_FALSE(judged().passed);
  reference_.walls[0].boundary = "y_min";
  EXPECT_THAT(judged().warnings, Contains(HasSubstr("no boundary y_min")));
}

TEST_P(Verdict, AnotherTimeOrDomainIsNoticed) {
  run_.steady = false;
  run_.fields.time = 8.4e-7;
  reference_.time = 8.388e-7;
  EXPECT_TRUE(judged().passed);
  EXPECT_THAT(judged().warnings, Contains(HasSubstr("solve.end_time=8.388e-07")));
  reference_.time = 8e-7;
  reference_.lengths = {5e-4};
  EXPECT_FALSE(judged().passed);
  EXPECT_THAT(judged().failures,
              ElementsAre(HasSubstr("at time 8e-07"), HasSubstr("measures 0.0005")));
}

TEST_P(Verdict, OneFieldWithNoValuesIsNoPass) {
  reference_.fields[3].values.assign(50, std::nan(""));
  EXPECT_THAT(judged().failures, ElementsAre(HasSubstr("no value of temperature")));
}

TEST_P(Verdict, ALoadThatVanishesIsJudgedByTheFlowsScale) {
  reference_.walls = {{"x_min", "traction_z", 0.01, 0}};  // half a percent of the shear
  EXPECT_TRUE(judged().passed);
  reference_.walls[0].value = 0.04;
  EXPECT_FALSE(judged().passed);
}

TEST_P(Verdict, NothingToCompareIsNoPass) {
  for (ReferenceField& field : reference_.fields) field.values.assign(50, std::nan(""));
  EXPECT_FALSE(judged().passed);
}

TEST(Scatter, FindsTheNoiseBesideAShockAndNoneInASmoothCurve) {
  std::mt19937 random(3);
  std::normal_distribution<double> normal(0, 0.01);
  std::vector<double> x;
  std::vector<double> smooth;
  std::vector<double> noisy;
  for (int i = 0; i < 1000; ++i) {
    x.push_back(std::pow(i / 1000.0, 1.3));
    smooth.push_back(std::sin(6 * x.back()));
    noisy.push_back(smooth.back() + (i > 500 ? 5 : 0) + normal(random));
  }
  EXPECT_NEAR(scatter(x, noisy), 0.01, 0.0015);  // the estimate's own scatter is 5%
  EXPECT_LT(scatter(x, smooth), 1e-7);
}

}  // namespace
}  // namespace rarefy::compare_tests
