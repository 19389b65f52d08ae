#include "app/control/approach.hpp"

#include <cmath>

#include "app/control/variants.hpp"

namespace rarefy {
namespace {

/// The Reynolds numbers up to which linear cells, and those of higher degree, start from rest.
constexpr double linear_reynolds = 1000, higher_reynolds = 50;
constexpr double thinning = 3;
/// A guess takes half of a polar plane's angles beyond these.
constexpr int fewest_angles = 3;
/// A sketch has this share of the nodes along each axis of space, and is solved to this error.
constexpr double sketched_nodes = 0.6, sketch_tolerance = 0.03;

/// In rarefied gas, the first sweeps only carry the boundaries' news across the domain. Linear
/// cells and few nodes do that for a tenth of the cost.
std::optional<Outcome> sketch(Plan plan, const TrialContext& context) {
  plan.solve.order = 1;
  plan = richer_nodes(trial_of(plan, plan.collision.model), sketched_nodes);
  plan.solve.tolerance = plan.solve.imbalance = sketch_tolerance;
  plan.solve.max_iterations = 2;
  return run_trial(plan, context, 1);
}

}  // namespace

std::optional<Outcome> approach(const Plan& plan, const TrialContext& context) {
  const FlowScales& scales = plan.scales;
  const double reynolds = scales.thickness * scales.fastest / scales.slowest_gas();
  if (plan.linear) return std::nullopt;
  if (plan.solve.method != Method::sweep || plan.geometry.varying.size() < 2) return std::nullopt;
  const bool mapped = plan.geometry.mapped();
  Plan easier = plan;
  if (plan.collision.model == Operator::boltzmann) {
    easier.collision.model = Operator::shakhov;
    if (mapped) return approach(easier, context);
    if (!scales.dense()) return plan.collision.sampled ? sketch(easier, context) : std::nullopt;
  } else if (plan.solve.order > 1 &&
             (reynolds > higher_reynolds || (mapped && plan.solve.corrected))) {
    --easier.solve.order;
  } else if (reynolds > linear_reynolds && plan.collision.model != Operator::none) {
    easier.gas = plan.gas.thinned(thinning);
    easier.scales.thickness /= thinning;
  } else {
    return std::nullopt;
  }
  const auto guess = approach(easier, context);
  Plan trial = with_speeds(trial_of(easier, easier.collision.model), model_share(plan));
  for (AxisShape& shape : trial.velocity.axes)
    shape.angles -= std::max(0, shape.angles - fewest_angles) / 2;
  return run_trial(trial, context, plan.solve.order, guess ? &*guess : nullptr);
}

}  // namespace rarefy
