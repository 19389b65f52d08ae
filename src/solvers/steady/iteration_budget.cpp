#include "solvers/steady/iteration_budget.hpp"

#include <algorithm>

namespace rarefy {
namespace {

/// The levels M may rise in this many iterations, and are frozen after them.
constexpr std::size_t adapting_iterations = 3;
constexpr std::size_t most_adapting_iterations = 12;
/// From this level up, checking it needs no direction that the evaluation would not make anyway.
constexpr int freely_checked_level = 8;
/// Rounding and a stale Q(M, M) add up over the whole volume, and must not hold up the last digits:
/// after this many iterations they get no slack at all.
constexpr int rough_iterations = 8;

/// Whether the next iteration may change the points' levels and boxes.
bool adapting(const Plan& plan, const std::vector<double>& changes) {
  const std::size_t done = changes.size();
  return done < adapting_iterations ||
         (plan.collision.boxes.local && done < most_adapting_iterations &&
          std::ranges::min(changes) > settled_change);
}

/// The lowest level errs by under 40%, so a Refinement is within the tolerance until the flow has
/// changed by twice that. New ones jolt the flow, so they are made early, while it still moves.
bool refinements_serve(const Plan& plan, const Iterations& done) {
  if (adapting(plan, done.changes)) return false;
  const double tolerance = plan.collision.tolerance;
  return done.since_refinement < (done.changes.back() > 0.1 * tolerance ? 1 : 2) * tolerance;
}

}  // namespace

ErrorBudget iteration_budget(const Plan& plan, const Iterations& done,
                             const std::optional<FlowSignal>& signal) {
  ErrorBudget budget{
      .horizon = plan.scales.horizon,
      .levels = adapting(plan, done.changes) ? LevelChoice::raise : LevelChoice::keep};
  if (!signal) return budget;
  budget.largest = signal->largest;
  if (plan.geometry.varying.size() > 1 && done.changes.size() + 1 >= adapting_iterations)
    budget.refinement = refinements_serve(plan, done) ? Refinement::reuse : Refinement::keep;
  if (done.count < rough_iterations)
    budget.slack = plan.solve.tolerance * signal->mean / budget.largest;
  if (done.count == 0) budget.check_from = freely_checked_level;
  return budget;
}

}  // namespace rarefy
