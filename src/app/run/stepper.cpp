#include "app/run/stepper.hpp"

#include <fmt/format.h>

#include <limits>

#include "app/control/control.hpp"
#include "app/run/together.hpp"
#include "base/parallel/reduce.hpp"
#include "io/output/file_names.hpp"
#include "io/result/superpose.hpp"
#include "setup/case/start.hpp"

namespace rarefy {
namespace {

constexpr double seconds_between_pulses = 1, seconds_worth_saving = 30;

}  // namespace

Stepper::Stepper(Case problem, const RunOptions& options, Numerics numerics)
    : problem_(std::move(problem)), options_(options), numerics_(std::move(numerics)) {}

void Stepper::advance(std::int64_t steps) {
  on_working_ranks([&] { take_steps(steps); });
}

RunResult Stepper::finish() {
  on_working_ranks([&] {
    take_steps(std::numeric_limits<std::int64_t>::max());
    measure_plan();
    collect_result();
    if (recorder_) recorder_->finish(*solver_, result_);
    if (options_.keep_course && !solver_->broken())
      result_.distributions = solver_->distributions();
    warn(result_.summary.warnings);
  });
  take_largest(options_.ranks, result_.summary.converged, result_.stopped);
  return std::move(result_);
}

std::string Stepper::failure() {
  std::string text;
  on_working_ranks([&] { text = solver_->finished() ? solver_->summary().failure : ""; });
  return options_.ranks.first_text(text);
}

Fields Stepper::fields() {
  Fields now;
  on_working_ranks([&] { now = solver_->fields(); });
  return now;
}

PhasePoints Stepper::phase_points() {
  PhasePoints points;
  on_working_ranks([&] { points = solver_->phase_points(); });
  points.positions.resize(problem_.dimensions());
  return points;
}

std::vector<double> Stepper::get_f() {
  std::vector<double> f;
  on_working_ranks([&] { f = solver_->get_f(); });
  return f;
}

void Stepper::set_f(std::span<const double> f) {
  on_working_ranks([&] { solver_->set_f(f); });
}

void Stepper::on_working_ranks(const std::function<void()>& work) {
  const Communicator& world = options_.ranks;
  together(world, [&] {
    if (working_) together(ranks_, work);
  });
  reached_ = working_ ? solver_->progress() : SolverProgress();
  finished_ = working_ && solver_->finished();
  take_largest(world, reached_.steps, reached_.time, finished_);
}

/// Only now, with the input proven good and f as the caller wants it, does the folder change.
void Stepper::record_start() {
  if (options_.folder) {
    recorder_.emplace(*options_.folder, folder_ ? &*folder_ : nullptr, result_.planned, plan_,
                      record_, std::move(camera_), ranks_);
  }
  if (!resumed_) snapshot_if_due();
  // The start has just moved aside, where a resumed run would not find it.
  if (recorder_ && !resumed_ && starts_from_folder(problem_, *options_.folder) &&
      !solver_->broken()) {
    recorder_->checkpoint(*solver_, wall_seconds());
  }
  start_recorded_ = true;
  report(ranks_, solver_->progress());
}

void Stepper::take_steps(std::int64_t steps) {
  if (!start_recorded_) record_start();
  result_.stopped = false;
  for (; steps > 0 && !solver_->finished() && heed_requests(); --steps) {
    try {
      solver_->advance();
    } catch (const Interrupted&) {
      result_.stopped = true;
      return;
    }
    snapshot_if_due();
    report(ranks_, solver_->progress());
  }
}

void Stepper::snapshot_if_due() {
  if (!(recorder_ || options_.keep_course) || result_.planned.solve.method == Method::sweep) return;
  if (recorder_) recorder_->film(*solver_);
  if (!solver_->at_output_time() || solver_->broken()) return;
  Fields now = solver_->fields();
  if (recorder_) recorder_->snapshot(now);
  if (options_.keep_course && ranks_.rank() == 0) result_.snapshots.push_back(std::move(now));
}

/// Writes a checkpoint if any rank's signal or clock asks for one. False if the run is to stop.
bool Stepper::heed_requests() {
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

/// For a plan that was not refined. A resumed run no longer has the fields that it started from.
void Stepper::measure_plan() {
  if (result_.stopped || solver_->altered() || !unmeasured() || !solver_->summary().converged)
    return;
  if (resumed_ && !plan_.solve.steady && (problem_.start_from || options_.start_from)) return;
  bool long_run = stopwatch_.seconds() > seconds_worth_saving;
  take_largest(ranks_, long_run);
  if (long_run && recorder_) recorder_->checkpoint(*solver_, wall_seconds(), /*more=*/true);
  const Outcome result = outcome_of(plan_, *solver_);
  control_error(ranks_, &result);
  result_.stopped = plan_.error.state == ErrorEstimate::State::unchecked;
}

void Stepper::collect_result() {
  result_.fields = solver_->fields();
  if (options_.keep_course && ranks_.rank() == 0 && result_.planned.solve.frequency > 0.0) {
    result_.snapshots.clear();
    for (int frame = 0; frame + 1 < period_frames; ++frame)
      result_.snapshots.push_back(film_frame(result_.fields, frame));
  }
  result_.history = solver_->history();
  result_.probes = solver_->probes();
  Summary& summary = result_.summary;
  summary = solver_->summary();
  summary.wall_seconds = wall_seconds();
  if (const auto& start = problem_.start) {
    summary.notes.insert(summary.notes.begin(), start->notes.begin(), start->notes.end());
  }
  if (solver_->altered()) {
    summary.notes.emplace_back(
        "f was set from outside, so the case alone does not give this result, and the run has no "
        "estimate of its discretisation error");
  } else if (summary.converged && !unmeasured()) {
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

/// Within long work: shows its progress, and gives it up if the run is to stop. Work that ends
/// soon is left to finish, so that a resumed run has the same bits.
void Stepper::pulse(const Communicator& ranks, const SolverProgress& progress) {
  bool due = since_report_.seconds() > seconds_between_pulses;
  take_largest(ranks, due);
  if (!due) return;
  report(ranks, progress);
  bool stop = options_.stop_requested != nullptr && options_.stop_requested->load();
  take_largest(ranks, stop);
  if (stop) throw Interrupted();
}

void Stepper::report(const Communicator& ranks, const SolverProgress& progress) {
  since_report_ = {};
  on_first_rank(ranks, [&] {
    if (options_.progress) options_.progress(progress);
  });
}

void Stepper::tell(const std::string& line) const {
  if (options_.notice && options_.ranks.rank() == 0) options_.notice(line);
}

void Stepper::warn(const std::vector<std::string>& warnings) {
  if (!options_.warning || options_.ranks.rank() != 0) return;
  for (const std::string& warning : warnings) {
    if (warned_.insert(warning).second) options_.warning(warning);
  }
}

std::filesystem::path Stepper::checkpoint_file() const {
  return *options_.folder / file_names::checkpoint;
}

}  // namespace rarefy
