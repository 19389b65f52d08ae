#include "app/run/drive.hpp"

#include "app/control/control.hpp"
#include "app/run/preflight.hpp"
#include "app/run/stepper.hpp"
#include "app/run/together.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy {

Numerics real_numerics() {
  const auto plan_within_memory = [](const Case& unplanned, const Communicator& ranks) {
    Plan plan = make_plan(unplanned);
    require_room(plan, ranks);
    return plan;
  };
  return {plan_within_memory, useful_ranks, make_solver, controlled_plan};
}

RunResult drive(const Case& problem, const RunOptions& options, const Numerics& numerics) {
  Stepper stepper(problem, options, numerics);  // outlives any messages that a failure leaves
  RunResult result;
  together(options.ranks, [&] {
    stepper.begin();
    result = stepper.finish();
  });
  return result;
}

}  // namespace rarefy
