#pragma once

#include <vector>

namespace rarefy {

/// A piece of work that any rank can do, once it has been sent there.
struct Job {
  int owner = 0;
  double cost = 0;
  /// Each kind above 0 needs large tables of its own, so it goes to as few ranks as can do it.
  int kind = 0;
  bool movable = true;
};

/// The rank that is to do each job. Their loads come out even, and few jobs leave their owners. A
/// kind goes to the same ranks every time.
std::vector<int> assign_jobs(const std::vector<Job>& jobs, int ranks);

}  // namespace rarefy
