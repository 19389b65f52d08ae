#pragma once

#include <vector>

#include "base/core/archive.hpp"
#include "space/partition/moment_field.hpp"

namespace rarefy {

/// The share of its change that an iteration gives to Q - Q_model. Changes that swing to and fro,
/// or no longer shrink, call for a smaller one.
struct Damping {
  /// Collective, after an iteration, from this rank's moments. `changes` are the norms of all so
  /// far.
  void adjust(const Communicator& ranks, Moments before, Moments after,
              const std::vector<double>& changes);

  double share = 1;
  MomentField last_change;
};

}  // namespace rarefy
