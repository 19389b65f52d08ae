// A Stepper up to its first step: the plan and its trials, the folder, and the state.

#include <fmt/format.h>

#include <algorithm>

#include "app/control/approach.hpp"
#include "app/control/control.hpp"
#include "app/run/preflight.hpp"
#include "app/run/read_start.hpp"
#include "app/run/same_case.hpp"
#include "app/run/stepper.hpp"
#include "app/run/together.hpp"
#include "base/core/errors.hpp"
#include "base/parallel/reduce.hpp"
#include "io/output/file_names.hpp"
#include "setup/case/write.hpp"
#include "setup/plan/storage.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {

void Stepper::begin() {
  const Communicator& world = options_.ranks;
  together(world, [&] {
    together(world, [&] {
      problem_ =
          with_start(problem_, options_.resume && options_.folder && is_present(checkpoint_file()));
      plan_ = numerics_.plan(problem_, world);
      result_.planned = pinned_case(problem_, plan_);
      warn(plan_.warnings);  // first, while it can still save a long run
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
    working_ = world.rank() < useful;
    on_working_ranks([&] { make_solver(); });
  });
}

/// Locks the folder, finds its checkpoint, and refuses a run that would do harm there.
void Stepper::open_folder() {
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
bool Stepper::open_checkpoint() {
  checkpoint_.emplace(checkpoint_file());
  Case resumed = resumed_case(checkpoint_->record(), problem_, result_.planned, checkpoint_file());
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

void Stepper::read_start() {
  if (checkpoint_) return;
  start_ = options_.start_from ? options_.start_from : read_start_fields(problem_, plan_);
}

/// A resumed run is measured again only if it has a new end.
bool Stepper::unmeasured() const {
  const bool measured = plan_.error.state != ErrorEstimate::State::unchecked &&
                        plan_.error.end_time == plan_.solve.end_time;
  return numerics_.control && !measured && plan_.solve.never_steady.empty();
}

/// Collective among `ranks`, of which the first few run the trials.
void Stepper::control_error(const Communicator& ranks, const Outcome* result) {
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
        plan_.error.state =
            result != nullptr ? ErrorEstimate::State::unchecked : ErrorEstimate::State::interrupted;
      }
    });
  }
  take_choices(ranks.join(ranks.rank() == 0 ? listed_choices(plan_) : std::vector<double>()),
               plan_);
}

void Stepper::refine_plan() {
  if (checkpoint_ || !unmeasured() || !controls_first(problem_, plan_)) return;
  control_error(options_.ranks, nullptr);
  result_.planned = pinned_case(problem_, plan_);
  record_.planned_case = to_yaml(result_.planned);
  if (problem_.start) read_start();
}

/// Finds a first guess, if the flow needs one and has none.
void Stepper::approach_flow() {
  if (checkpoint_ || start_ || !numerics_.control) return;
  try {
    const auto show = [&](const SolverProgress& progress) { pulse(ranks_, progress); };
    if (auto guess = approach(plan_, {.ranks = ranks_, .pulse = show}))
      start_ = std::move(guess->fields);
  } catch (const Interrupted&) {
    plan_.error.state = ErrorEstimate::State::interrupted;
  }
}

void Stepper::make_solver() {
  resumed_ = checkpoint_.has_value();
  approach_flow();
  solver_ = numerics_.make_solver(plan_, ranks_);
  solver_->set_pulse(Pulse([this] { pulse(ranks_, solver_->progress()); }));
  if (resumed_) load_checkpoint();
  if (start_) solver_->start_from(*start_);
  if (!unmeasured()) start_.reset();
}

void Stepper::load_checkpoint() {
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

}  // namespace rarefy
