#include "app/control/trials.hpp"

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy {
namespace {

/// The fields of a flow in time are looked at this many times.
constexpr int looks = 16;

bool can_run(const Plan& plan, const Communicator& ranks) {
  if (useful_ranks(plan) < ranks.size()) return false;
  try {
    require_solvable(plan);
  } catch (const InputError&) {
    return false;  // the run itself will say what is wrong, if it shares the fault
  }
  return true;
}

}  // namespace

Outcome outcome_of(const Plan& plan, Solver& solver) {
  Outcome outcome{solver.fields(), solver.summary(), solver.history(), {}};
  average_loads(plan, outcome);
  return outcome;
}

std::optional<Outcome> run_trial(const Plan& plan, const TrialContext& context, int number,
                                 const Outcome* guess) {
  if (!can_run(plan, context.ranks)) return std::nullopt;
  const auto solver = make_solver(plan, context.ranks);
  const auto pulse = [&] {
    if (context.pulse)
      context.pulse({.steps = number, .fraction = solver->progress().fraction, .checking = true});
  };
  solver->set_pulse(Pulse(pulse));
  if (plan.solve.method == Method::sweep) {
    if (guess != nullptr) solver->start_from(guess->fields);
  } else if (const auto start = context.start ? context.start(plan) : std::nullopt) {
    solver->start_from(*start);
  }

  Spread spread;
  double next_look = 0;
  while (!solver->finished()) {
    const double done = solver->progress().fraction;
    if (!plan.solve.steady && done >= next_look) {
      spread.see(plan, solver->fields());
      next_look = done + 1.0 / looks;
    }
    pulse();
    solver->advance();
  }
  Outcome outcome = outcome_of(plan, *solver);
  if (!outcome.summary.converged) return std::nullopt;
  if (!plan.linear) spread.see(plan, outcome.fields);
  outcome.spread = std::move(spread);
  return outcome;
}

}  // namespace rarefy
