#include <gtest/gtest.h>

#include <functional>
#include <new>
#include <random>
#include <string>
#include <vector>

#include "base/core/errors.hpp"
#include "base/parallel/communicator.hpp"

// CTest runs these on three ranks.

namespace rarefy {
namespace {

std::string ending_of(const Communicator& ranks, const std::function<void()>& work) {
  try {
    ranks.together(work);
  } catch (const InputError& error) {
    return std::string("input: ") + error.what();
  } catch (const RunError& error) {
    return std::string("run: ") + error.what();
  } catch (const std::bad_alloc&) {
    return "memory";
  }
  return "success";
}

/// Every kind of communication in turn, with a call of `between` at each of `gaps` places.
class Conversation {
 public:
  static constexpr int gaps = 9;

  void hold(const Communicator& ranks, double word, const std::function<void(int)>& between) {
    const int n = ranks.size(), next = (ranks.rank() + 1) % n, before = (ranks.rank() + n - 1) % n;
    said_.assign(long_message, word);
    std::vector<double> heard(long_message);
    double total = 1;
    between(0);
    ranks.sum({&total, 1});
    EXPECT_EQ(total, n);
    between(1);
    ranks.post(said_, next, 0);
    between(2);
    ranks.post({said_.data(), 1}, before, 1);
    between(3);
    ranks.receive(heard, before, 0);
    EXPECT_EQ(heard.back(), word);
    between(4);
    ranks.receive({heard.data(), 1}, next, 1);
    EXPECT_EQ(heard.front(), word);
    ranks.finish_sends();
    between(5);
    ranks.together([&] {
      between(6);
      EXPECT_EQ(ranks.join({&word, 1}), std::vector(n, word));
    });
    between(7);
    EXPECT_EQ(ranks.first_text("text"), "text");
    between(8);
  }

 private:
  static constexpr int long_message = 20000;  // MPI sends it only once the receiver asks
  std::vector<double> said_;
};

TEST(Together, AFailureAtAnyPointOfAnyRankReachesAllAndLeavesNoMessageBehind) {
  const auto world = Communicator::world();
  if (world.size() == 1) GTEST_SKIP() << "needs ranks";
  Conversation conversation;
  double word = 0;
  for (int culprit = 0; culprit < world.size(); ++culprit) {
    for (int gap = 0; gap < Conversation::gaps; ++gap) {
      const auto fail = [&](int here) {
        if (here == gap && world.rank() == culprit) throw InputError("bad");
      };
      EXPECT_EQ(ending_of(world, [&] { conversation.hold(world, ++word, fail); }), "input: bad");
    }
  }
  EXPECT_EQ(ending_of(world, [&] { conversation.hold(world, -1, [](int) {}); }), "success");
}

TEST(Together, RanksThatFailAtDifferentPointsAgreeOnOneMessage) {
  const auto world = Communicator::world();
  if (world.size() == 1) GTEST_SKIP() << "needs ranks";
  Conversation conversation;
  std::mt19937 random(world.rank());
  for (int round = 0; round < 20; ++round) {
    const int gap = static_cast<int>(random() % Conversation::gaps);
    const auto fail = [&](int here) {
      if (here == gap) throw RunError("rank " + std::to_string(world.rank()));
    };
    const std::string ending = ending_of(world, [&] { conversation.hold(world, round, fail); });
    EXPECT_TRUE(ending.starts_with("run: rank ")) << ending;
    EXPECT_EQ(world.first_text(ending), ending);
  }
}

TEST(Together, AnExceptionOfAnyTypeIsShared) {
  const auto world = Communicator::world();
  if (world.size() == 1) GTEST_SKIP() << "needs ranks";
  const auto ending_after = [&](auto error) {
    return ending_of(world, [&] {
      if (world.rank() == 1) throw error;  // NOLINT(*-exception-baseclass, *-catch-by-reference)
    });
  };
  EXPECT_EQ(ending_after(std::out_of_range("index")), "run: index");
  EXPECT_EQ(ending_after(std::bad_alloc()), "memory");
  EXPECT_EQ(ending_after(42), "run: an exception that is not a std::exception ended the work");
}

TEST(Together, AFailureAmongSomeRanksReachesTheIdleOnes) {
  const auto world = Communicator::world();
  const auto busy = world.first(2);
  const auto work = [&] {
    if (busy.rank() == busy.size() - 1) throw RunError("late");
    double value = 0;
    busy.receive({&value, 1}, 1, 0);
  };
  EXPECT_EQ(ending_of(world,
                      [&] {
                        if (world.rank() < 2) busy.together(work);
                      }),
            "run: late");
}

}  // namespace
}  // namespace rarefy
