#pragma once

#include <vector>

#include "space/partition/moment_field.hpp"

namespace rarefy {

/// Lets a sweep of boxes do without a row for each boundary point. Some points then share a row, of
/// which each takes in a multiple, and keep only the moments of what leaves by them.
struct BoxFaces {
  /// For each of this rank's boundary points, its row in SweepJob::faces.
  std::vector<int> rows;
  int first_shared = 0;  ///< of those rows
  // By point and then component, but only for the points that share.
  std::vector<double> multiples;
  MomentField leaving;

  [[nodiscard]] bool shares(int point) const { return rows[point] >= first_shared; }
};

}  // namespace rarefy
