#pragma once

#include <optional>
#include <string>

#include "solvers/common/solver.hpp"

namespace rarefy::cli {

/// Words a run's progress, and decides how often: ten times a second on a terminal; in a log, at
/// each tenth of the work and at least once a minute.
class ProgressMeter {
 public:
  ProgressMeter(bool steady, bool terminal) : steady_(steady), terminal_(terminal) {}

  /// The line to show at this reading of a clock, if one is due.
  std::optional<std::string> line(const SolverProgress& progress, double seconds);

 private:
  std::optional<std::string> checking_line(const SolverProgress& progress, double seconds);

  std::optional<double> checked_;  ///< when that was last shown
  struct Mark {
    double seconds = 0;
    double fraction = 0;
  };

  bool steady_;
  bool terminal_;
  std::optional<Mark> first_;  ///< a resumed run does not start at fraction 0
  Mark shown_;
};

}  // namespace rarefy::cli
