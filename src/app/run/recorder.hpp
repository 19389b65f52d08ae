#pragma once

#include <chrono>
#include <filesystem>
#include <optional>

#include "app/run/camera.hpp"
#include "app/run/result_folder.hpp"
#include "app/run/run.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/report/report.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Writes a run's files. Every rank makes every call, and a failure throws on all of them.
class Recorder {
 public:
  /// `folder` is null on all ranks but the first. Clears it of what this run supersedes.
  Recorder(std::filesystem::path path, ResultFolder* folder, const Case& planned, const Plan& plan,
           RunRecord record, Camera camera, Communicator ranks);

  void snapshot(const Fields& fields);
  /// For the start and every step.
  void film(Solver& solver);
  [[nodiscard]] bool checkpoint_due() const;
  /// `more` says that the run has work left, even if the solver has none.
  void checkpoint(Solver& solver, double wall_seconds, bool more = false);
  /// The last snapshot, the last checkpoint and every other file.
  void finish(Solver& solver, const RunResult& result);

 private:
  [[nodiscard]] bool films() const;
  [[nodiscard]] RunCourse course(const RunResult& result) const;
  void write_series();
  void write_final_files(const RunResult& result, const std::vector<DistributionSample>& samples);

  std::filesystem::path path_;
  ResultFolder* folder_;
  const Case& planned_;
  const Plan& plan_;
  RunRecord record_;
  Camera camera_;
  Communicator ranks_;
  Stopwatch since_checkpoint_;
  std::optional<Stopwatch> since_series_;
};

}  // namespace rarefy
