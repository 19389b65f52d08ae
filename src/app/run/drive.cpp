#include "app/run/drive.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "app/run/preflight.hpp"
#include "app/run/read_start.hpp"
#include "app/run/recorder.hpp"
#include "app/run/same_case.hpp"
#include "app/run/together.hpp"
#include "base/core/errors.hpp"
#include "base/parallel/reduce.hpp"
#include "io/output/file_names.hpp"
#include "setup/case/start.hpp"
#include "setup/case/write.hpp"
#include "setup/plan/storage.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

/// One run, from its case to its result.
class Driver {
 public:
  Driver(Case problem, const RunOptions& options, const Numerics& numerics)
      : problem_(std::move(problem)), options_(options), numerics_(numerics) {}

  RunResult run() {
    const Communicator& world = options_.ranks;
    together(world, [&] {
      problem_ =
          with_start(problem_, options_.resume && options_.folder && is_present(checkpoint_file()));
      plan_ = numerics_.plan(problem_, world);
      result_.planned = pinned_case(problem_, plan_);
    });
    if (options_.folder) open_folder();
    together(world, [&] { read_start(); });

    const int useful = std::clamp(numerics_.useful_ranks(plan_), 1, world.size());
    if (useful < world.size()) {
      tell(fmt::format("this case can use {} of the {} ranks; the rest are idle", useful,
                       world.size()));
    }
    ranks_ = world.first(useful);
    together(world, [&] {
      if (world.rank() < useful) together(ranks_, [&] { solve(); });
    });

    take_largest(world, result_.summary.converged, result_.stopped);
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::filesystem::path checkpoint_file() const {
    return *options_.folder / file_names::checkpoint;
  }

  [[nodiscard]] double wall_seconds() const { return record_.wall_seconds + stopwatch_.seconds(); }

  void tell(const std::string& line) const {
    if (options_.notice && options_.ranks.rank() == 0) options_.notice(line);
  }

  /// Locks the folder, finds its checkpoint, and refuses a run that would do harm there.
  void open_folder() {
    const Communicator& world = options_.ranks;
    bool resuming = false;
    on_first_rank(world, [&] {
      folder_.emplace(options_);
      if (!options_.resume || !is_present(checkpoint_file())) return;
      verify_checkpoint(checkpoint_file());
      resuming = true;
    });
    take_largest(world, resuming);
    together(world, [&] {
      if (resuming) return open_checkpoint();
      record_.requested_case = to_yaml(problem_);
      record_.warnings = result_.planned.warnings;
      if (folder_) folder_->check_fresh_start(problem_, result_.planned);
      if (options_.resume) tell("no checkpoint to resume; starting afresh");
    });
    record_.planned_case = to_yaml(result_.planned);
  }

  void open_checkpoint() {
    checkpoint_.emplace(checkpoint_file());
    record_ = checkpoint_->record();
    result_.planned = resumed_case(record_, problem_, result_.planned, checkpoint_file());
    plan_ = make_plan(result_.planned);
    load_choices(*checkpoint_, plan_);
    camera_.load(*checkpoint_);
    std::erase_if(record_.snapshots, [&](const Snapshot& snapshot) {
      return !is_present(*options_.folder / file_names::snapshot(snapshot.index, snapshot.pieces));
    });
    if (folder_) folder_->check_resume(result_.planned, record_.snapshots);
  }

  void read_start() {
    if (checkpoint_) return;
    start_ = options_.start_from ? options_.start_from : read_start_fields(problem_, plan_);
  }

  void load_checkpoint() {
    together(ranks_, [&] { solver_->load(*checkpoint_); });
    checkpoint_.reset();
    const SolverProgress reached = solver_->progress();
    const SolveSettings& solve = result_.planned.solve;
    if (!solve.steady && reached.time > *solve.end_time * (1 + 1e-12)) {
      throw InputError(
          fmt::format("{}: solve.end_time is {}, and the checkpoint is already at {}; "
                      "raise it, or run without --resume",
                      checkpoint_file().string(), *solve.end_time, reached.time));
    }
    tell(fmt::format("resuming from step {} of {}", reached.steps, checkpoint_file().string()));
  }

  void solve() {
    const bool resuming = checkpoint_.has_value();
    solver_ = numerics_.make_solver(plan_, ranks_);
    if (resuming) load_checkpoint();
    if (start_) solver_->start_from(*start_);
    start_.reset();

    // Only now, with the input proven good, does anything in the folder change.
    if (options_.folder) {
      recorder_.emplace(*options_.folder, folder_ ? &*folder_ : nullptr, result_.planned, plan_,
                        record_, std::move(camera_), ranks_);
      if (!resuming) snapshot_if_due();
      // The start has just moved aside, where a resumed run would not find it.
      if (!resuming && starts_from_folder(problem_, *options_.folder) && !solver_->broken()) {
        recorder_->checkpoint(*solver_, wall_seconds());
      }
    }
    report_progress();
    while (!solver_->finished() && heed_requests()) {
      solver_->advance();
      snapshot_if_due();
      report_progress();
    }
    collect_result();
    if (recorder_) recorder_->finish(*solver_, result_);
  }

  void snapshot_if_due() {
    if (!recorder_ || result_.planned.solve.method == Method::sweep) return;
    recorder_->film(*solver_);
    if (solver_->at_output_time() && !solver_->broken()) recorder_->snapshot(solver_->fields());
  }

  void report_progress() {
    const SolverProgress progress = solver_->progress();
    on_first_rank(ranks_, [&] {
      if (options_.progress) options_.progress(progress);
    });
  }

  /// Writes a checkpoint if any rank's signal or clock asks for one. False if the run is to stop.
  bool heed_requests() {
    result_.stopped = options_.stop_requested != nullptr && options_.stop_requested->load();
    bool asked =
        options_.checkpoint_requested != nullptr && options_.checkpoint_requested->exchange(false);
    bool due = recorder_ && recorder_->checkpoint_due();
    take_largest(ranks_, result_.stopped, asked, due);
    if (!result_.stopped && recorder_ && (asked || due)) {
      recorder_->checkpoint(*solver_, wall_seconds());
      if (asked) tell(fmt::format("wrote {}", checkpoint_file().string()));
    }
    return !result_.stopped;
  }

  void collect_result() {
    result_.fields = solver_->fields();
    result_.history = solver_->history();
    result_.probes = solver_->probes();
    Summary& summary = result_.summary;
    summary = solver_->summary();
    summary.wall_seconds = wall_seconds();
    if (const auto& start = problem_.start) {
      summary.notes.insert(summary.notes.begin(), start->notes.begin(), start->notes.end());
    }
    if (result_.stopped) {
      summary.converged = false;
      summary.failure = fmt::format("stopped on request after step {}{}", summary.steps,
                                    recorder_ ? "; continue with --resume" : "");
    }
  }

  Case problem_;
  const RunOptions& options_;
  const Numerics& numerics_;
  Stopwatch stopwatch_;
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
};

}  // namespace

RunResult drive(const Case& problem, const RunOptions& options, const Numerics& numerics) {
  Driver driver(problem, options, numerics);  // outlives any messages that a failure leaves
  RunResult result;
  together(options.ranks, [&] { result = driver.run(); });
  return result;
}

}  // namespace rarefy
