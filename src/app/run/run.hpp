#pragma once

#include <atomic>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/parallel/communicator.hpp"
#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "setup/case/case.hpp"
#include "solvers/common/solver.hpp"

namespace rarefy {

struct RunOptions {
  /// Where the results go. With none, nothing is written.
  std::optional<std::filesystem::path> folder;
  /// The file that the case was read from, if any. A run never replaces it.
  std::filesystem::path case_file;
  /// Continue from the folder's checkpoint; with none there, start afresh.
  bool resume = false;
  /// Replace the results of a case with other physics, where a run would refuse to.
  bool overwrite = false;
  Communicator ranks;
  /// Moments that replace the initial state, ahead of the case's own `start_from`.
  std::optional<Fields> start_from;

  /// Called on rank 0 before the first step and after each one.
  std::function<void(const SolverProgress&)> progress;
  /// Called on rank 0 with a line for standard error, such as where a run resumed.
  std::function<void(const std::string&)> notice;

  /// For signal handlers, on any rank: write a checkpoint and stop (SIGINT, SIGTERM).
  std::atomic<bool>* stop_requested = nullptr;
  /// Write a checkpoint and go on (SIGUSR1). The run clears it.
  std::atomic<bool>* checkpoint_requested = nullptr;

  /// Called on rank 0, once for each warning: the plan's at the start, and the rest at the end.
  std::function<void(const std::string&)> warning{};
  /// Keep the snapshots and the samples of f in the result too.
  bool keep_course = false;
};

/// Every rank gets the same `summary.converged` and `stopped`; ranks that the case cannot use get
/// no more than those and `planned`.
struct RunResult {
  Case planned;     ///< with every numerical key pinned
  Summary summary;  ///< unless `converged`, `failure` says why
  Fields fields;
  History history;
  bool stopped = false;  ///< ended early by `stop_requested`
  History probes{};      ///< no columns without `output.probes`
  /// With `keep_course`, on rank 0: the fields at each output time that this run passed.
  std::vector<Fields> snapshots{};
  std::vector<DistributionSample> distributions{};  ///< with `keep_course`
};

/// Plans and solves a case. Every rank calls it. A run that fails to converge, breaks down or is
/// stopped writes what it has and returns. Bad input throws InputError and a file that cannot be
/// written throws RunError, with the same text on every rank.
RunResult run_case(const Case& problem, const RunOptions& options = {});

}  // namespace rarefy
