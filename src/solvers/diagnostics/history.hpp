#pragma once

#include <optional>
#include <vector>

#include "base/core/archive.hpp"
#include "io/result/summary.hpp"
#include "setup/plan/plan.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// A moment of a run. The moments are this rank's.
struct Instant {
  double clock = 0;  ///< the time, or the iteration
  std::optional<double> error;
  Moments moments;
  std::vector<BoundaryFigures> boundaries;
};

/// Collective. Adds a row: the totals and each boundary's figures. A space-homogeneous run has its
/// moments and its entropy, from the one row of f, in place of boundaries.
void add_history_row(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                     const Instant& now, const Distribution& f, History& history);

void save_history(const History& history, ArchiveWriter& archive);
/// Replaces the rows. Columns that the archive is too old to hold are NaN in them.
void load_history(ArchiveReader& archive, History& history);

}  // namespace rarefy
