#include "app/run/run.hpp"

#include "app/run/drive.hpp"
#include "base/parallel/runtime.hpp"
#include "setup/planner/plan.hpp"

namespace rarefy {

RunResult run_case(const Case& problem, const RunOptions& options) {
  const auto plan_within_memory = [](const Case& unplanned, const Communicator& ranks) {
    const double available = memory_available(ranks);
    Case planned = plan(unplanned);
    require_memory(planned, thread_count(), available);
    return planned;
  };
  return drive(problem, options, {plan_within_memory, useful_ranks, make_solver});
}

}  // namespace rarefy
