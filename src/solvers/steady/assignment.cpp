#include "solvers/steady/assignment.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

namespace rarefy {
namespace {

/// A flow seldom has more kinds than this, so their first ranks lie that share of all apart.
constexpr int usual_kinds = 3;

/// Shares some jobs among ranks that have this much `room` for them, and adds to their loads. Cheap
/// jobs stay with their owners first, since every job takes as long to send.
void fill(const std::vector<Job>& jobs, std::vector<int> chosen, std::vector<double> room,
          std::vector<double>& loads, std::vector<int>& doers) {
  const auto give = [&](int job, int rank) {
    doers[job] = rank;
    room[rank] -= jobs[job].cost;
    loads[rank] += jobs[job].cost;
  };
  std::vector<int> takers;
  for (int rank = 0; rank < std::ssize(room); ++rank) {
    if (room[rank] > 0) takers.push_back(rank);
  }
  std::ranges::stable_sort(chosen, {}, [&](int job) { return jobs[job].cost; });
  std::vector<int> left;
  for (const int job : chosen) {
    const bool stays = takers.empty() || room[jobs[job].owner] > jobs[job].cost / 2;
    stays ? give(job, jobs[job].owner) : left.push_back(job);
  }
  std::priority_queue<std::pair<double, int>> roomiest;
  for (const int rank : takers) roomiest.emplace(room[rank], rank);
  for (auto job = left.rbegin(); job != left.rend(); ++job) {
    const int rank = roomiest.top().second;
    roomiest.pop();
    give(*job, rank);
    roomiest.emplace(room[rank], rank);
  }
}

}  // namespace

std::vector<int> assign_jobs(const std::vector<Job>& jobs, int ranks) {
  std::vector<int> doers(jobs.size());
  std::vector<double> loads(ranks);
  std::map<int, std::vector<int>, std::greater<>> kinds;
  double even = 0;
  for (int job = 0; job < std::ssize(jobs); ++job) {
    doers[job] = jobs[job].owner;
    even += jobs[job].cost / ranks;
    if (jobs[job].movable) {
      kinds[jobs[job].kind].push_back(job);
    } else {
      loads[doers[job]] += jobs[job].cost;
    }
  }
  for (const auto& [kind, chosen] : kinds) {
    double wanted = 0;
    for (const int job : chosen) wanted += jobs[job].cost;
    std::vector<double> room(ranks);
    for (int turn = 0; turn < ranks; ++turn) {
      // Downward, away from the higher kinds, which have their ranks already.
      const int rank = (kind * std::max(1, ranks / usual_kinds) + ranks - turn) % ranks;
      room[rank] = std::max(0.0, even - loads[rank]);
      if (kind > 0) room[rank] = std::min(room[rank], wanted);
      wanted -= room[rank];
    }
    fill(jobs, chosen, room, loads, doers);
  }
  return doers;
}

}  // namespace rarefy
