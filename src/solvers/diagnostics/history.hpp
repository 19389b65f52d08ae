#pragma once

#include <optional>
#include <vector>

#include "io/result/summary.hpp"
#include "solvers/diagnostics/domain.hpp"

namespace rarefy {

/// A moment of a run. The moments cover the whole domain.
struct Instant {
  double clock = 0;  ///< the time, or the iteration
  std::optional<double> error;
  const std::vector<MomentVector>& moments;
  const std::vector<MomentVector>& faces;
};

/// Adds a row: the totals and each boundary's figures. A space-homogeneous run has its moments and
/// its entropy, from the one row of f, in place of boundaries.
void add_history_row(const Domain& domain, const Instant& now, const Distribution& f,
                     History& history);

}  // namespace rarefy
