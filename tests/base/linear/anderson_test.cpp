#include "base/linear/anderson.hpp"

#include <gtest/gtest.h>

#include "support/memory_archive.hpp"
#include "support/noise.hpp"

namespace rarefy {
namespace {

/// x -> answer + slope (x - answer). The slope is near a cycle of the axes, so plain iteration goes
/// round the answer, and no polynomial of degree below the size removes the error.
struct LinearMap {
  LinearMap(int size, unsigned seed) : slope(size, size), answer(size) {
    Noise noise(seed);
    for (int i = 0; i < size; ++i) {
      answer[i] = i == 0 ? 1 : noise(-0.1, 0.1);
      for (int j = 0; j < size; ++j) slope(i, j) = noise(-0.05, 0.05);
      slope(i, (i + 1) % size) += i == 0 ? -1 : 1;
    }
  }

  [[nodiscard]] Eigen::VectorXd after(int steps, Anderson& mixer, Eigen::VectorXd x) const {
    for (int step = 0; step < steps; ++step) x = mixer.next(x, answer + slope * (x - answer));
    return x;
  }
  [[nodiscard]] Eigen::VectorXd after(int steps, Anderson& mixer) const {
    return after(steps, mixer, Eigen::VectorXd::Zero(answer.size()));
  }

  Eigen::MatrixXd slope;
  Eigen::VectorXd answer;
};

Anderson plain_mixer(int size, int depth) { return {Eigen::VectorXd::Ones(size), depth}; }

/// The history is in single precision, and its normal equations magnify that.
constexpr double mixing_rounding = 1e-4;

// On a linear map it is GMRES, one step behind (Walker and Ni, SIAM J. Numer. Anal. 49, 2011).
TEST(Anderson, SolvesALinearMapInOneStepMoreThanItsSize) {
  for (int size = 1; size <= 7; ++size) {
    const LinearMap map(size, size);
    Anderson mixer = plain_mixer(size, size);
    const Eigen::VectorXd x = map.after(size, mixer);
    EXPECT_GT((x - map.answer).norm(), 0.05) << size;
    EXPECT_LT((map.after(1, mixer, x) - map.answer).norm(), mixing_rounding) << size;
  }
}

TEST(Anderson, ReachesRoundingWithAHistoryThatWrapsRound) {
  LinearMap map(12, 1);
  map.slope *= 0.5;
  Anderson mixer = plain_mixer(12, 3);
  EXPECT_LT((map.after(60, mixer) - map.answer).norm(), 1e-14);
}

TEST(Anderson, WeightsMakeItBlindToUnits) {
  const LinearMap map(4, 2);
  const Eigen::Vector4d units(1, 0x1p40, 0x1p-30, 0x1p10);
  LinearMap scaled = map;
  scaled.answer = units.cwiseProduct(map.answer);
  scaled.slope = units.asDiagonal() * map.slope * units.cwiseInverse().asDiagonal();
  Anderson mixer = plain_mixer(4, 4), weighted(units.cwiseInverse(), 4);
  EXPECT_LT((scaled.after(3, weighted).cwiseQuotient(units) - map.after(3, mixer)).norm(), 1e-12);
}

TEST(Anderson, KeepsTheSlopesThroughAShiftAndNotThroughForgetting) {
  LinearMap map(4, 3);
  Anderson mixer = plain_mixer(4, 4);
  const Eigen::VectorXd x = map.after(5, mixer);
  map.answer += Eigen::Vector4d(0.3, -0.2, 0.1, 0.4);
  mixer.shift();
  EXPECT_LT((map.after(1, mixer, x) - map.answer).norm(), mixing_rounding);
  mixer.forget();
  EXPECT_EQ(mixer.next(x, map.answer), map.answer);
  EXPECT_EQ(mixer.amplification(), 1);
}

TEST(Anderson, MeasuresHowFarTheErrorExceedsTheResidual) {
  LinearMap map(1, 4);
  map.slope(0, 0) = 0.99;
  Anderson mixer = plain_mixer(1, 2);
  EXPECT_NEAR(map.after(2, mixer)[0], map.answer[0], mixing_rounding);
  EXPECT_NEAR(mixer.amplification(), 1 / (1 - 0.99), 1e-4);
}

TEST(Anderson, StaysAtAFixedPoint) {
  const LinearMap map(3, 5);
  Anderson mixer = plain_mixer(3, 3);
  EXPECT_EQ(map.after(4, mixer, map.answer), map.answer);
}

TEST(Anderson, GoesOnFromAnArchiveToTheBit) {
  const LinearMap map(9, 6);
  for (const int steps : {0, 3, 7}) {  // with a history that is empty, part full, and wrapped round
    Anderson mixer = plain_mixer(9, 4), loaded = plain_mixer(9, 4);
    const Eigen::VectorXd x = map.after(steps, mixer);
    mixer.shift();
    MemoryArchive archive;
    mixer.save(archive);
    loaded.load(archive);
    EXPECT_EQ(loaded.amplification(), mixer.amplification());
    EXPECT_EQ(map.after(5, loaded, x), map.after(5, mixer, x)) << steps;
  }
}

}  // namespace
}  // namespace rarefy
