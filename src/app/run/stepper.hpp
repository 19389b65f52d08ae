#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <span>

#include "app/run/drive.hpp"
#include "app/run/recorder.hpp"

namespace rarefy {

/// One run, from its case to its result: what the command, the C++ API and Python all drive. Every
/// rank makes every call, and a failure throws on all. Ranks that the case cannot use get empty
/// fields and an empty f.
class Stepper {
 public:
  /// The options must outlive it.
  Stepper(Case problem, const RunOptions& options, Numerics numerics);

  /// First of all: plans the case, tries its grids, and makes or loads the state.
  void begin();
  /// Takes this many steps, or fewer if the run ends or is asked to stop.
  void advance(std::int64_t steps);
  /// Last of all: takes the remaining steps, measures the error, and writes the files.
  RunResult finish();

  [[nodiscard]] const Case& planned() const { return result_.planned; }
  [[nodiscard]] std::int64_t steps() const { return reached_.steps; }
  [[nodiscard]] double time() const { return reached_.time; }
  [[nodiscard]] bool finished() const { return finished_; }

  /// Why a run that has finished did not reach its end; empty if it did.
  [[nodiscard]] std::string failure();
  [[nodiscard]] Fields fields();
  [[nodiscard]] PhasePoints phase_points();
  [[nodiscard]] std::vector<double> get_f();
  /// The flow is then no longer the case's, so the run makes no estimate of its error.
  void set_f(std::span<const double> f);

 private:
  /// For the ranks that have a solver; the rest wait, and learn how far it has come.
  void on_working_ranks(const std::function<void()>& work);

  // In stepper_start.cpp.
  void open_folder();
  bool open_checkpoint();
  void read_start();
  void refine_plan();
  void approach_flow();
  void make_solver();
  void load_checkpoint();
  [[nodiscard]] bool unmeasured() const;
  void control_error(const Communicator& ranks, const Outcome* result);

  void record_start();
  void take_steps(std::int64_t steps);
  void snapshot_if_due();
  bool heed_requests();
  void measure_plan();
  void collect_result();

  void pulse(const Communicator& ranks, const SolverProgress& progress);
  void report(const Communicator& ranks, const SolverProgress& progress);
  void tell(const std::string& line) const;
  void warn(const std::vector<std::string>& warnings);
  [[nodiscard]] std::filesystem::path checkpoint_file() const;
  [[nodiscard]] double wall_seconds() const { return record_.wall_seconds + stopwatch_.seconds(); }

  Case problem_;
  const RunOptions& options_;
  Numerics numerics_;
  Stopwatch stopwatch_, since_report_;
  Plan plan_;
  RunResult result_;
  RunRecord record_;                    ///< as the run began
  Communicator ranks_;                  ///< those that work
  std::optional<ResultFolder> folder_;  ///< on rank 0
  std::optional<CheckpointReader> checkpoint_;
  std::optional<Fields> start_;
  std::unique_ptr<Solver> solver_;
  Camera camera_;  ///< as the run began
  std::optional<Recorder> recorder_;
  std::set<std::string> warned_;
  SolverProgress reached_;
  bool working_ = false, resumed_ = false, start_recorded_ = false, finished_ = false;
};

}  // namespace rarefy
