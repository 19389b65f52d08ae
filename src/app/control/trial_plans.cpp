#include "app/control/trial_plans.hpp"

#include <algorithm>

#include "app/control/freedom.hpp"
#include "app/control/variants.hpp"
#include "base/parallel/reduce.hpp"
#include "base/parallel/runtime.hpp"
#include "setup/planner/cost.hpp"
#include "setup/planner/memory.hpp"

namespace rarefy {
namespace {

/// A trial is made for its own sake if it is this share of the run's work, or takes a blink. In
/// rarefied gas, where coarse cells mislead most, it may take some tenths of a second.
constexpr double cheap_share = 0.2, blink_work = 2e3, rarefied_work = 3e4;
/// One with the Boltzmann operator may take some seconds.
constexpr double own_operator_work = 1e5;

}  // namespace

TrialPlans::TrialPlans(const Case& problem, const Plan& plan, const TrialContext& context,
                       Operator model)
    : problem_(problem),
      survey_(problem),
      plan_(plan),
      context_(context),
      model_(model),
      share_(Freedom(problem, plan).nodes ? model_share(plan) : 1) {
  rough_base_ = plan.solve.method == Method::sweep && plan.geometry.varying.size() == 3 &&
                !affordable(richer());
}

Plan TrialPlans::twin() const { return with_speeds(trial_of(plan_, model_), share_); }

/// Where the cells are halved, so are the layers beyond vessels, though no plan ever takes those.
Plan TrialPlans::richer() const {
  Plan plan = twin();
  plan.geometry.reach.halved = plan.solve.order == highest_order(plan);
  return own_trial_of(richer_cells(plan));
}

Plan TrialPlans::base() const { return base_scale() > 1 ? scaled(twin(), base_scale()) : twin(); }

std::optional<Plan> TrialPlans::own_operator() const {
  Plan rough = plan_;
  if (marching()) {
    rough = scaled(rough, 4);
  } else if (!plan_.scales.dense() && !plan_.shock) {
    rough = scaled(rough, 1.0 + static_cast<double>(plan_.geometry.varying.size()));
    rough.solve.order = 1;
  }
  rough = own_trial_of(rough);
  rough.collision.sampled = false;  // its wide cells need their points
  const Plan finer = richer_collisions(rough);
  const double allowed =
      plan_.collision.model == Operator::boltzmann ? own_operator_work : blink_work;
  if (!fits(finer) || work(finer) > allowed) return std::nullopt;
  return rough;
}

// The trials' speeds catch up with the plan's before those grow.
Plan TrialPlans::with_richer_nodes() const {
  if (share_ == 1) return richer_nodes(plan_);
  Plan plan = with_speeds(plan_, std::max(1.0, share_ * node_growth));
  for (int a = 0; a < 3; ++a)
    plan.velocity.axes[a].angles = richer_nodes(plan_).velocity.axes[a].angles;
  return plan;
}

double TrialPlans::work(const Plan& plan) const { return expected_work(problem_, survey_, plan); }

double TrialPlans::bytes(const Plan& plan) const {
  return memory_needed(plan, thread_count(), context_.ranks.size());
}

bool TrialPlans::fits(const Plan& plan) const {
  bool lacks = bytes(plan) > context_.bytes;
  take_largest(context_.ranks, lacks);
  return !lacks;
}

bool TrialPlans::affordable(const Plan& trial) const {
  return fits(trial) && work(trial) < std::max(modest_work / 8, 2 * work(plan_));
}

bool TrialPlans::tries_both() const {
  return plan_.solve.method == Method::sweep && plan_.geometry.varying.size() > 1 && !rough_base_ &&
         affordable(richer_nodes(richer()));
}

bool TrialPlans::cheap_march() const {
  const double brief = plan_.scales.dense() ? blink_work : rarefied_work;
  return work(twin()) < std::max(cheap_share * work(plan_), brief);
}

bool TrialPlans::fall_back_to_bgk() {
  if (model_ != Operator::shakhov) return false;
  model_ = Operator::bgk;
  return true;
}

void TrialPlans::grow_speeds() { share_ = std::min(1.0, share_ * node_growth); }

}  // namespace rarefy
