#include "app/run/drive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "app/control/approach.hpp"
#include "app/control/control.hpp"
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

constexpr double seconds_between_pulses = 1, seconds_worth_saving = 30;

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
    together(world, [&] { refine_plan(); });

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
      if (resuming && open_checkpoint()) return;
      record_.requested_case = to_yaml(problem_);
      record_.warnings = result_.planned.warnings;
      if (folder_) folder_->check_fresh_start(problem_, result_.planned);
      if (options_.resume) tell("no checkpoint to resume; starting afresh");
    });
    record_.planned_case = to_yaml(result_.planned);
  }

  /// False if its run was stopped before the grids were chosen, and so has nothing to go on from.
  bool open_checkpoint() {
    checkpoint_.emplace(checkpoint_file());
    Case resumed =
        resumed_case(checkpoint_->record(), problem_, result_.planned, checkpoint_file());
    Plan plan = make_plan(resumed);
    load_choices(*checkpoint_, plan);
    if (plan.error.state == ErrorEstimate::State::interrupted) {
      checkpoint_.reset();
      return false;
    }
    record_ = checkpoint_->record();
    result_.planned = std::move(resumed);
    plan_ = std::move(plan);
    camera_.load(*checkpoint_);
    std::erase_if(record_.snapshots, [&](const Snapshot& snapshot) {
      return !is_present(*options_.folder / file_names::snapshot(snapshot.index, snapshot.pieces));
    });
    if (folder_) folder_->check_resume(result_.planned, record_.snapshots);
    return true;
  }

  /// A resumed run is measured again only if it has a new end.
  [[nodiscard]] bool unmeasured() const {
    const bool measured = plan_.error.state != ErrorEstimate::State::unchecked &&
                          plan_.error.end_time == plan_.solve.end_time;
    return numerics_.control && !measured && plan_.solve.never_steady.empty();
  }

  /// Collective among `ranks`, of which the first few run the trials.
  void control_error(const Communicator& ranks, const Outcome* result) {
    const int working = std::clamp(trial_ranks(plan_), 1, ranks.size());
    const Communicator trying = ranks.first(working);
    const TrialContext context{
        .ranks = trying,
        .bytes = memory_use(plan_, ranks).available,
        .result = result,
        .start =
            [&](const Plan& plan) {
              return problem_.start ? read_start_fields(problem_, plan) : start_;
            },
        .pulse = [&](const SolverProgress& progress) { pulse(trying, progress); }};
    if (ranks.rank() < working) {
      together(trying, [&] {
        try {
          plan_ = numerics_.control(problem_, plan_, context);
        } catch (const Interrupted&) {
          plan_.error.state = result != nullptr ? ErrorEstimate::State::unchecked
                                                : ErrorEstimate::State::interrupted;
        }
      });
    }
    take_choices(ranks.join(ranks.rank() == 0 ? listed_choices(plan_) : std::vector<double>()),
                 plan_);
  }

  void refine_plan() {
    if (checkpoint_ || !unmeasured() || !controls_first(problem_, plan_)) return;
    control_error(options_.ranks, nullptr);
    result_.planned = pinned_case(problem_, plan_);
    record_.planned_case = to_yaml(result_.planned);
    if (problem_.start) read_start();
  }

  /// Finds a first guess, if the flow needs one and has none.
  void approach_flow() {
    if (checkpoint_ || start_ || !numerics_.control) return;
    try {
      const auto show = [&](const SolverProgress& progress) { pulse(ranks_, progress); };
      if (auto guess = approach(plan_, {.ranks = ranks_, .pulse = show}))
        start_ = std::move(guess->fields);
    } catch (const Interrupted&) {
      plan_.error.state = ErrorEstimate::State::interrupted;
    }
  }

  /// For a plan that was not refined. A resumed run no longer has the fields that it started from.
  void measure_plan(bool resumed) {
    if (result_.stopped || !unmeasured() || !solver_->summary().converged) return;
    if (resumed && !plan_.solve.steady && (problem_.start_from || options_.start_from)) return;
    bool long_run = stopwatch_.seconds() > seconds_worth_saving;
    take_largest(ranks_, long_run);
    if (long_run && recorder_) recorder_->checkpoint(*solver_, wall_seconds(), /*more=*/true);
    const Outcome result = outcome_of(plan_, *solver_);
    control_error(ranks_, &result);
    result_.stopped = plan_.error.state == ErrorEstimate::State::unchecked;
  }

  /// Within long work: shows its progress, and gives it up if the run is to stop. Work that ends
  /// soon is left to finish, so that a resumed run has the same bits.
  void pulse(const Communicator& ranks, const SolverProgress& progress) {
    bool due = since_report_.seconds() > seconds_between_pulses;
    take_largest(ranks, due);
    if (!due) return;
    report(ranks, progress);
    bool stop = options_.stop_requested != nullptr && options_.stop_requested->load();
    take_largest(ranks, stop);
    if (stop) throw Interrupted();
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
    approach_flow();
    solver_ = numerics_.make_solver(plan_, ranks_);
    solver_->set_pulse(Pulse([this] { pulse(ranks_, solver_->progress()); }));
    if (resuming) load_checkpoint();
    if (start_) solver_->start_from(*start_);
    if (!unmeasured()) start_.reset();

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
      try {
        solver_->advance();
      } catch (const Interrupted&) {
        result_.stopped = true;
        break;
      }
      snapshot_if_due();
      report_progress();
    }
    measure_plan(resuming);
    collect_result();
    if (recorder_) recorder_->finish(*solver_, result_);
  }

  void snapshot_if_due() {
    if (!recorder_ || result_.planned.solve.method == Method::sweep) return;
    recorder_->film(*solver_);
    if (solver_->at_output_time() && !solver_->broken()) recorder_->snapshot(solver_->fields());
  }

  void report_progress() { report(ranks_, solver_->progress()); }

  void report(const Communicator& ranks, const SolverProgress& progress) {
    since_report_ = {};
    on_first_rank(ranks, [&] {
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
    if (summary.converged && !unmeasured()) {
      if (plan_.error.state == ErrorEstimate::State::known) {
        summary.discretisation_error = plan_.error.rounded();
        summary.velocity_error = plan_.error.velocity();
      }
      if (const auto warning = accuracy_warning(plan_)) summary.warnings.push_back(*warning);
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
};

}  // namespace

RunResult drive(const Case& problem, const RunOptions& options, const Numerics& numerics) {
  Driver driver(problem, options, numerics);  // outlives any messages that a failure leaves
  RunResult result;
  together(options.ranks, [&] { result = driver.run(); });
  return result;
}

}  // namespace rarefy
