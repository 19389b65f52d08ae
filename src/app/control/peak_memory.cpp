#include "app/control/peak_memory.hpp"

#include <algorithm>

#include "app/control/control.hpp"
#include "app/control/freedom.hpp"
#include "app/control/gauge.hpp"
#include "base/parallel/runtime.hpp"
#include "setup/planner/memory.hpp"

namespace rarefy {

double peak_memory(const Case& problem, const Plan& plan, const Communicator& ranks,
                   double available) {
  const TrialContext context{.ranks = ranks, .bytes = available};
  const auto of_run = [&](const Plan& own) {
    return memory_needed(own, thread_count(), working_ranks(own, ranks.size()));
  };
  if (!plan.solve.never_steady.empty() || plan.linear) return of_run(plan);
  const Gauge gauge(problem, plan, context, trial_model(plan));
  double run = of_run(plan);
  const double trials = gauge.trial_bytes();
  if (!controls_first(problem, plan))  // the run's solver waits for them
    return std::max(run, std::min(run + trials - program_bytes, available));

  // Only rays light a jet's shadows. At `draft` it has the nodes for them from the start.
  if (plan.solve.steady && meets_vacuum(plan.geometry) && !plan.geometry.mapped() &&
      plan.geometry.varying.size() > 1 && !plan.scales.dense() &&
      problem.accuracy != Accuracy::draft && Freedom(problem, plan).nodes) {
    const Plan richer = gauge.with_richer_nodes();
    if (gauge.fits(richer)) run = of_run(richer);
  }
  return std::max(run, std::min(trials, available));
}

}  // namespace rarefy
