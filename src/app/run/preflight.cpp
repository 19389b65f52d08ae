#include "app/run/preflight.hpp"

#include <fmt/format.h>

#include "base/core/errors.hpp"
#include "base/parallel/runtime.hpp"
#include "io/output/read_result.hpp"
#include "setup/planner/memory.hpp"
#include "setup/start/outline.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy {

MemoryUse memory_use(const Plan& plan, const Communicator& ranks) {
  const int working = working_ranks(plan, ranks.size());
  return {.needed = memory_needed(plan, thread_count(), working),
          .available = memory_available(ranks, working),
          .ranks = working};
}

void require_room(const Plan& plan, const Communicator& ranks) {
  const MemoryUse use = memory_use(plan, ranks);
  require_memory(plan, thread_count(), use.available, use.ranks);
}

std::optional<Fields> read_start_fields(const Case& problem, const Plan& plan) {
  if (problem.start) return start_fields(problem, plan);
  if (!problem.start_from) return std::nullopt;
  Fields start;
  try {
    start = read_final_fields(*problem.start_from);
  } catch (const InputError& error) {
    throw InputError(fmt::format("start_from: {}", error.what()));
  }
  if (start.dimensions() > problem.dimensions()) {
    throw InputError(fmt::format("start_from: {} has {} dimensions of space, and this case has {}",
                                 *problem.start_from, start.dimensions(), problem.dimensions()));
  }
  return start;
}

void require_runnable(const Case& problem, const Plan& plan, const Communicator& ranks) {
  require_room(plan, ranks);
  read_start_fields(problem, plan);
  require_solvable(plan);
}

}  // namespace rarefy
