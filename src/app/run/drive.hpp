#pragma once

#include <functional>
#include <memory>

#include "app/control/trials.hpp"
#include "app/run/run.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// All that a Stepper needs of the numerics, so that it can be tested without them.
struct Numerics {
  /// Collective. Plans a case and checks that it fits in memory.
  std::function<Plan(const Case&, const Communicator&)> plan;
  std::function<int(const Plan&)> useful_ranks;
  std::function<std::unique_ptr<Solver>(const Plan&, const Communicator&)> make_solver;
  /// Collective. Measures a plan's error, and refines it. Without this, plans are taken as they
  /// are.
  std::function<Plan(const Case&, Plan, const TrialContext&)> control{};
};

/// Those of run_case.
Numerics real_numerics();

/// run_case, with these numerics.
RunResult drive(const Case& problem, const RunOptions& options, const Numerics& numerics);

}  // namespace rarefy
