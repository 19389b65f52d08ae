#include "app/run/run.hpp"

#include "app/run/drive.hpp"
#include "base/parallel/runtime.hpp"
#include "setup/planner/memory.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy {

RunResult run_case(const Case& problem, const RunOptions& options) {
  const auto plan_within_memory = [](const Case& unplanned, const Communicator& ranks) {
    const double available = memory_available(ranks);
    Plan plan = make_plan(unplanned);
    require_memory(plan, thread_count(), available);
    return plan;
  };
  return drive(problem, options, {plan_within_memory, useful_ranks, make_solver});
}

}  // namespace rarefy
