#include "base/parallel/communicator.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>
#include <vector>

// These hold for any number of ranks; CTest runs them alone and on three.

namespace rarefy {
namespace {

TEST(Communicator, SumsAndTakesMaxima) {
  const auto world = Communicator::world();
  const double n = world.size();
  std::vector<double> values = {1.0 + world.rank(), -1.0 - world.rank()};
  auto largest = values;
  world.sum(values);
  world.max(largest);
  EXPECT_EQ(values, (std::vector{n * (n + 1) / 2, -n * (n + 1) / 2}));
  EXPECT_EQ(largest, (std::vector{n, -1.0}));
}

TEST(Communicator, ANanOnAnyRankWinsTheMaximum) {
  const auto world = Communicator::world();
  std::vector<double> values(world.size(), 1.0);
  values[world.rank()] = std::nan("");
  world.max(values);
  for (const double value : values) EXPECT_TRUE(std::isnan(value));
}

TEST(Communicator, JoinsUnequalPartsInRankOrder) {
  const auto world = Communicator::world();
  std::vector<double> expected;
  for (int r = 0; r < world.size(); ++r) expected.insert(expected.end(), r, r);
  EXPECT_EQ(world.join(std::vector<double>(world.rank(), world.rank())), expected);
}

TEST(Communicator, SharesTheLowestRanksText) {
  const auto world = Communicator::world();
  const int lowest = world.size() / 2;
  EXPECT_EQ(world.first_text(""), "");
  EXPECT_EQ(world.first_text(std::string(world.rank() < lowest ? 0 : 1 + world.rank(), 'x')),
            std::string(1 + lowest, 'x'));
}

TEST(Communicator, PassesMessagesRoundARingByTag) {
  const auto world = Communicator::world();
  const int next = (world.rank() + 1) % world.size();
  const int previous = (world.rank() + world.size() - 1) % world.size();
  const std::vector<double> large(100000, world.rank());
  const std::vector<double> small = {0.5 + world.rank()};
  world.post(large, next, 1);
  world.post(small, next, 2);
  std::vector<double> got_large(large.size(), -1);
  std::vector<double> got_small(1);
  world.receive(got_small, previous, 2);
  world.receive(got_large, previous, 1);
  world.finish_sends();
  EXPECT_EQ(got_small[0], 0.5 + previous);
  EXPECT_EQ(got_large, std::vector<double>(large.size(), previous));
}

TEST(Communicator, RefusesToWaitForItselfForever) {
  std::vector<double> values(1);
  EXPECT_THROW(Communicator().receive(values, 0, 0), std::logic_error);
}

TEST(Communicator, LeavesSpareRanksAlone) {
  const auto world = Communicator::world();
  const auto part = world.first(2);
  const bool inside = world.rank() < 2;
  double count = 1;
  part.sum({&count, 1});
  EXPECT_EQ(count, inside ? std::min(2, world.size()) : 1);
  EXPECT_EQ(part.rank(), inside ? world.rank() : 0);
}

}  // namespace
}  // namespace rarefy
