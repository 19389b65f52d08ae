#include "base/parallel/courier.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <stdexcept>

#include "base/core/errors.hpp"

// CTest runs these on three ranks too.

namespace rarefy {
namespace {

/// MPI sends one this long only once the receiver asks.
constexpr std::size_t long_letter = 50000;

Letter letter_of(int label, std::size_t size) {
  Letter letter(size);
  std::fill_n(letter.data(), size, 0.5 * label);
  letter.set_label(label);
  return letter;
}

/// Every rank sends each a long letter and an empty one. `between` is called once they are off.
void write_to_all(const Communicator& ranks, int round, const std::function<void()>& between) {
  Courier courier(ranks);
  std::vector<std::ptrdiff_t> wanted, labels;
  for (int rank = 0; rank < ranks.size(); ++rank) {
    if (rank != ranks.rank()) courier.expect(rank, 2);
    for (const int empty : {0, 1}) {
      courier.send(letter_of(100 * round + 2 * ranks.rank() + empty, empty == 1 ? 0 : long_letter),
                   rank);
      wanted.push_back(100 * round + 2 * rank + empty);
    }
  }
  courier.keep_moving();
  between();
  while (labels.size() < wanted.size()) {
    for (const Letter& letter : courier.take(/*wait=*/true)) {
      const std::ptrdiff_t label = labels.emplace_back(letter.label());
      EXPECT_EQ(std::count(letter.data(), letter.data() + letter.size(),
                           0.5 * static_cast<double>(label)),
                label % 2 == 1 ? 0 : long_letter);
    }
  }
  courier.finish();
  std::ranges::sort(labels);
  EXPECT_EQ(labels, wanted);
}

TEST(Couriers, EachGetsItsOwnLettersWithNoBarrierBetween) {
  for (int round = 0; round < 20; ++round) write_to_all(Communicator::world(), round, [] {});
}

TEST(Couriers, AFailureWithLettersInFlightReachesAllAndLeavesNoneBehind) {
  const Communicator world = Communicator::world();
  for (int culprit = 0; culprit < world.size(); ++culprit) {
    const auto fail = [&] {
      if (world.rank() == culprit) throw InputError("bad");
    };
    const auto work = [&] {
      write_to_all(world, 1, fail);
      write_to_all(world, 2, [] {});
    };
    EXPECT_THROW(world.together(work), InputError);
    write_to_all(world, 3, [] {});
  }
}

TEST(Couriers, DoNotWaitForALetterThatNoOneOwes) {
  EXPECT_THROW(Courier(Communicator::world()).take(/*wait=*/true), std::logic_error);
}

}  // namespace
}  // namespace rarefy
