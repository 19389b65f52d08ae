#include "setup/start/resample.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace rarefy {
namespace {

std::vector<double> even_places(int intervals) {
  std::vector<double> places;
  for (int i = 0; i <= intervals; ++i) places.push_back(1.0 * i / intervals);
  return places;
}

double wave(double x) { return std::sin(2 * pi * x + 0.4); }

double wave_mean(double from, double to) {
  return (wave(to - 0.25) - wave(from - 0.25)) / (2 * pi * (to - from));
}

/// The rms error of a sine's means over thirds of the samples' intervals.
double wave_error(int intervals, bool means, bool periodic) {
  const SampleAxis axis{
      .places = even_places(intervals), .means = means, .periodic = periodic, .covered = {0, 1}};
  std::vector<double> values;
  for (std::size_t i = 0; i < axis.count(); ++i) {
    values.push_back(means ? wave_mean(axis.places[i], axis.places[i + 1]) : wave(axis.places[i]));
  }
  const std::vector<double> cuts = even_places(3 * intervals);
  const std::vector<double> found = means_between(axis, values, cuts, false);
  double sum = 0;
  for (std::size_t i = 0; i < found.size(); ++i) {
    sum += square(found[i] - wave_mean(cuts[i], cuts[i + 1]));
  }
  return std::sqrt(sum / (3 * intervals));
}

TEST(Resample, SmoothDataConvergeAtSecondOrderOrBetter) {
  for (const bool means : {false, true}) {
    for (const bool periodic : {false, true}) {
      const double coarse = wave_error(32, means, periodic),
                   fine = wave_error(128, means, periodic);
      // Straight lines between the samples would leave (k h)^2 / 12 / sqrt(2), or 2.3e-3.
      EXPECT_LT(coarse, means ? 2.3e-3 : 1e-3) << means << periodic;
      EXPECT_GT(std::log2(coarse / fine) / 2, !means && periodic ? 3 : 2) << means << periodic;
    }
  }
}

TEST(Resample, ACoarseTableOfRampsStaysStraight) {
  const SampleAxis axis{.places = {0, 0.3, 0.4, 0.6, 0.7, 1}, .covered = {0, 1}};
  const std::vector<double> found = means_between(axis, {1, 1, 2, 2, 1, 1}, even_places(20), true);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const double x = (static_cast<double>(i) + 0.5) / 20;
    EXPECT_NEAR(found[i], std::clamp(3 - 10 * std::abs(x - 0.5), 1.0, 2.0), 1e-12) << x;
  }
}

TEST(Resample, RoughDataStayPositiveAndBinsKeepTheirMeans) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> exponent(-8, 0);
  for (int trial = 0; trial < 400; ++trial) {
    const int intervals = 1 + trial / 4 % 9;
    const SampleAxis axis{.places = even_places(intervals),
                          .means = trial % 2 == 0,
                          .periodic = trial % 4 < 2,
                          .covered = {0, 1}};
    std::vector<double> values(axis.count());
    for (double& value : values) value = std::exp(exponent(random));
    const std::vector<double> found = means_between(axis, values, even_places(2 * intervals), true);
    ASSERT_THAT(found, testing::Each(testing::Gt(0))) << trial;
    for (std::size_t i = 0; axis.means && i < values.size(); ++i) {
      ASSERT_NEAR((found[2 * i] + found[2 * i + 1]) / 2, values[i], 1e-13) << trial;
    }
  }
}

}  // namespace
}  // namespace rarefy
