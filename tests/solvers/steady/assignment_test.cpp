#include "solvers/steady/assignment.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "support/noise.hpp"

namespace rarefy {
namespace {

std::vector<double> loads_of(const std::vector<Job>& jobs, const std::vector<int>& doers,
                             int ranks) {
  std::vector<double> loads(ranks);
  for (std::size_t job = 0; job < jobs.size(); ++job) loads.at(doers[job]) += jobs[job].cost;
  return loads;
}

TEST(Assignment, EvensOutRandomJobsToWithinTheDearest) {
  constexpr double dearest = 10;
  for (unsigned seed = 0; seed < 200; ++seed) {
    Noise noise(seed);
    const int ranks = 1 + static_cast<int>(seed % 9);
    std::vector<Job> jobs(300);
    for (Job& job : jobs) {
      job = {.owner = static_cast<int>(ranks * noise(0, 1) * noise(0, 1)),
             .cost = noise(1, dearest),
             .kind = std::max(0, static_cast<int>(noise(-6, 4)))};
    }
    const std::vector<double> loads = loads_of(jobs, assign_jobs(jobs, ranks), ranks);
    EXPECT_LE(std::ranges::max(loads), std::reduce(loads.begin(), loads.end()) / ranks + dearest)
        << seed;
  }
}

TEST(Assignment, MovesOnlyTheSurplusAndOfThatTheDearest) {
  std::vector<Job> jobs(8, {.owner = 0, .cost = 1});
  jobs.push_back({.owner = 1, .cost = 4});
  jobs[2].cost = 5;
  EXPECT_EQ(assign_jobs(jobs, 2), (std::vector{0, 0, 1, 0, 0, 0, 0, 0, 1}));
  jobs.back().cost = 12;
  EXPECT_EQ(assign_jobs(jobs, 2), (std::vector{0, 0, 0, 0, 0, 0, 0, 0, 1}));
}

TEST(Assignment, LeavesWhatCannotMoveAndCountsIt) {
  std::vector<Job> jobs(6, {.owner = 0, .cost = 1});
  for (int job = 0; job < 4; ++job) jobs[job].movable = false;
  EXPECT_EQ(assign_jobs(jobs, 2), (std::vector{0, 0, 0, 0, 1, 1}));
}

TEST(Assignment, GathersEachKindOnItsOwnFewRanks) {
  constexpr int ranks = 8;
  std::vector<Job> jobs;
  for (int job = 0; job < 160; ++job)
    jobs.push_back({.owner = job % ranks, .cost = 1, .kind = job < 30 ? 5 : job < 40 ? 6 : 0});
  const std::vector<int> doers = assign_jobs(jobs, ranks);
  const std::set<int> first(doers.begin(), doers.begin() + 30);
  const std::set<int> second(doers.begin() + 30, doers.begin() + 40);
  EXPECT_EQ(first.size(), 2);
  ASSERT_EQ(second.size(), 1);
  EXPECT_FALSE(first.contains(*second.begin()));
  EXPECT_EQ(loads_of(jobs, doers, ranks), std::vector(ranks, 20.0));
}

}  // namespace
}  // namespace rarefy
