#include "app/run/run.hpp"

#include "app/control/control.hpp"
#include "app/run/drive.hpp"
#include "app/run/preflight.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy {

RunResult run_case(const Case& problem, const RunOptions& options) {
  const auto plan_within_memory = [](const Case& unplanned, const Communicator& ranks) {
    Plan plan = make_plan(unplanned);
    require_room(plan, ranks);
    return plan;
  };
  return drive(problem, options, {plan_within_memory, useful_ranks, make_solver, controlled_plan});
}

}  // namespace rarefy
