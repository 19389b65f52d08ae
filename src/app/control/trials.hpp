#pragma once

#include <functional>
#include <optional>

#include "app/control/outcome.hpp"
#include "base/parallel/communicator.hpp"
#include "solvers/common/solver.hpp"

namespace rarefy {

/// What trial runs need of the run that they serve.
struct TrialContext {
  Communicator ranks;
  double bytes = unbounded;  ///< that each rank may take
  /// The run's own, if it is over. Its plan can then only be measured.
  const Outcome* result = nullptr;
  /// The fields that replace the initial state on a plan's mesh, if any do.
  std::function<std::optional<Fields>(const Plan&)> start;
  /// Collective. Called a few times a second; it may throw Interrupted.
  std::function<void(const SolverProgress&)> pulse;
};

/// Collective. Of a solver that has finished; its spread is left empty.
Outcome outcome_of(const Plan& plan, Solver& solver);

/// Collective. Solves a plan, and writes nothing. A sweep starts from the `guess`, if there is one.
/// `number` counts the trials, for the progress line. Nothing comes back if the run fails.
std::optional<Outcome> run_trial(const Plan& plan, const TrialContext& context, int number,
                                 const Outcome* guess = nullptr);

}  // namespace rarefy
