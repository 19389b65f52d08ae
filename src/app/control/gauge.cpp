#include "app/control/gauge.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/control/approach.hpp"
#include "app/control/coefficient_error.hpp"
#include "app/control/marking.hpp"
#include "app/control/variants.hpp"
#include "setup/planner/cost.hpp"

namespace rarefy {
namespace {

/// Richer cells or nodes leave a third of the error at most.
constexpr double richer_factor = 1.5;
/// Roache's factor of safety, for an error that is extrapolated at a measured order.
constexpr double richardson_factor = 1.25;
constexpr double viscosity_change = 0.2, negligible_share = 0.05;
/// Some molecules cross a domain of this many free paths without colliding.
constexpr double meeting_thickness = 5;
/// There the run's own operator is tried if its streams differ by this ratio of k T / m, or if
/// its viscosity alone uses this share of the accuracy.
constexpr double unlike_heating = 1.5, doubtful_share = 1.0 / 3;

}  // namespace

Gauge::Gauge(const Case& problem, const Plan& plan, const TrialContext& context, Operator model)
    : plan_(plan),
      context_(context),
      plans_(problem, plan, context, model),
      factor_(richer_factor) {
  // Rays from corners and narrow features are jumps, on which cells and nodes converge slowly.
  if (plan.geometry.varying.size() > 1) factor_ += std::exp(-plan.scales.thickness);
}

bool Gauge::casts_rays() const {
  return plans_.base_scale() == 1 && plan_.geometry.varying.size() > 1 &&
         plan_.scales.thickness < meeting_thickness;
}

double Gauge::trial_bytes() const {
  std::vector trials{richer_nodes(plans_.tries_both() ? plans_.richer() : plans_.base())};
  if (plans_.base_scale() == 1 && plans_.affordable(plans_.richer()))
    trials.push_back(plans_.richer());
  if (const auto rough = doubts_operator() ? plans_.own_operator() : std::nullopt)
    trials.push_back(richer_collisions(*rough));
  double most = 0;
  for (const Plan& one : trials) most = std::max(most, plans_.bytes(one));
  return most;
}

bool Gauge::long_march() const {
  if (!marching()) return false;
  const double surprise = static_cast<double>(base_.summary.steps) / strang_steps(plans_.base());
  return work(plans_.twin()) * surprise > most_wait;
}

std::optional<Outcome> Gauge::attempt(const Plan& plan, const Outcome* guess) {
  auto outcome = run_trial(plan, context_, ++trials_, guess);
  if (outcome || guess == nullptr || plan.solve.method != Method::sweep) return outcome;
  return run_trial(plan, context_, ++trials_);
}

Outcome Gauge::run(const Plan& plan) {
  auto outcome = attempt(plan, &base_);
  if (!outcome) throw Unknown();
  return std::move(*outcome);
}

void Gauge::rebase(std::optional<Outcome> known) {
  base_ = known ? std::move(*known) : run(plans_.base());
  richer_nodes_ = richer_cells_ = richer_both_ = own_cells_ = std::nullopt;
}

std::optional<Outcome> Gauge::first_guess() const {
  Plan modelled = rough_base() ? plans_.base() : plan_;
  modelled.collision.model = plans_.twin().collision.model;
  return approach(modelled, context_);
}

bool Gauge::begin(const std::optional<Outcome>& guess) {
  auto outcome = attempt(plans_.base(), guess ? &*guess : nullptr);
  if (!outcome && plans_.fall_back_to_bgk()) outcome = attempt(plans_.base());
  if (!outcome) return false;
  rebase(std::move(outcome));
  return true;
}

void Gauge::measure_all() {
  measure_collisions();
  if (passes_at_once()) return;
  measure_nodes();
  marching() ? measure_marching() : measure_cells();
  if (plan_.solve.method == Method::implicit) measure_steps();
}

ErrorEstimate Gauge::error() const {
  const std::array parts{space_, time_, nodes_, collisions_};
  return {.space = space_.size,
          .time = time_.size,
          .nodes = nodes_.size,
          .collisions = collisions_.size,
          .worst = std::ranges::max_element(parts, {}, &Difference::size)->quantity};
}

/// Beyond one dimension each node casts rays from corners, which richer cells alone only draw more
/// sharply. So cells and nodes are first enriched together. True if that finds the plan good.
bool Gauge::passes_at_once() {
  if (!plans_.tries_both()) return false;
  richer_both_ = run(richer_nodes(plans_.richer()));
  space_ = change_of_cells(base_, *richer_both_).times(factor_);
  return error().total() <= plan_.accuracy.error;
}

/// Coarse cells blur the staircase that the nodes leave in free flight, so marching is tried on its
/// own cells if that is cheap, or once those have been refined.
void Gauge::measure_nodes() {
  if (plan_.geometry.dimensions() == 0) return;
  const bool refined = own_march_ && !plan_.scales.dense();
  if (marching() && (refined || (plans_.cheap_march() && !long_march()))) {
    try_own_cells();
    nodes_ = change_between(*own_cells_, run(richer_nodes(plans_.twin()))).times(factor_);
    return;
  }
  richer_nodes_ = run(richer_nodes(plans_.base()));
  nodes_ = change_between(base_, *richer_nodes_).times(factor_);
  if (force_traps(plan_)) try_own_operator();
}

void Gauge::measure_collisions() {
  collisions_ = error_from_transport();
  try_own_operator();
}

void Gauge::try_own_operator() {
  if (!own_operator_ && doubts_operator()) own_operator_ = error_from_own_operator();
  if (own_operator_ && own_operator_->size > collisions_.size) collisions_ = *own_operator_;
}

/// The error in viscosity and conductivity, times how much the flow feels them.
Difference Gauge::error_from_transport() {
  const std::optional<double> error = coefficient_error(plan_, base_.spread);
  if (!error) return {};
  if (!sensitivity_ && *error > minor_share * plan_.accuracy.error &&
      plan_.geometry.dimensions() > 0) {
    Plan thinner = plans_.base();
    thinner.gas = plan_.gas.thinned(1 + viscosity_change);
    sensitivity_ = change_between(base_, run(thinner)).times(1 / viscosity_change);
  }
  return sensitivity_.value_or(Difference{1, ErrorEstimate::Quantity::stress}).times(*error);
}

/// Viscosity and conductivity say little of Q where unlike streams meet before they collide, or in
/// the tail that a force draws out. A model's nodes across the flow are cheap to try anyway.
bool Gauge::doubts_operator() const {
  const FlowScales& scales = plan_.scales;
  // In dense gas, rough finite volumes would show their own conduction.
  if (plan_.geometry.dimensions() == 0 || (marching() && scales.dense())) return false;
  if (plan_.collision.model != Operator::boltzmann) return !force_traps(plan_);
  if (scales.thickness > meeting_thickness || plan_.shock) return false;
  // Until the nodes hold the tail, their error would hide Q's.
  if (force_traps(plan_)) return richer_nodes_ && nodes_.size < plan_.accuracy.error;
  return square(scales.swiftest_gas() / scales.slowest_gas()) > unlike_heating ||
         scales.fastest > scales.coldest ||
         collisions_.size > doubtful_share * plan_.accuracy.error;
}

/// The change that a richer velocity grid and operator make on rough cells. It is 0 without that
/// trial, or if it fails.
Difference Gauge::error_from_own_operator() {
  const auto rough = plans_.own_operator();
  const auto own = rough ? attempt(*rough, &base_) : std::nullopt;
  const auto better = own ? attempt(richer_collisions(*rough), &*own) : std::nullopt;
  return better ? change_between(*own, *better).times(richer_factor) : Difference{};
}

Difference Gauge::change_between(const Outcome& rougher, const Outcome& better) const {
  return difference(plan_, rougher, better, context_.ranks);
}

Difference Gauge::change_of_cells(const Outcome& rougher, const Outcome& better) {
  if (plan_.geometry.cells) roughness_ = cell_roughness(plan_, rougher, better);
  return change_between(rougher, better);
}

/// Against richer cells or, where those cost too much, against rougher ones. `gain` is the
/// difference from the degree below, if that is known.
void Gauge::measure_cells(std::optional<Difference> gain) {
  if (rough_base()) {
    try_own_cells();
    space_ = change_of_cells(base_, *own_cells_).times((factor_ - 1) / plan_.solve.order);
    return;
  }
  if (richer_both_ && richer_nodes_) {
    space_ = change_of_cells(*richer_nodes_, *richer_both_).times(factor_);
    return;
  }
  const bool roughest = plan_.geometry.cells && plan_.solve.order == 1;
  if (const Plan richer = plans_.richer(); roughest ? fits(richer) : plans_.affordable(richer)) {
    if (!richer_cells_) richer_cells_ = run(richer);
    space_ = change_of_cells(base_, *richer_cells_).times(factor_);
    return;
  }
  if (roughest) throw Unknown();
  if (!gain) {
    Plan rougher = plan_.solve.order > 1 ? plans_.twin() : scaled(plans_.twin(), 2);
    rougher.solve.order = std::max(plan_.solve.order - 1, 1);
    gain = change_of_cells(run(rougher), base_);
  }
  space_ = gain->times(factor_ - 1);
}

void Gauge::measure_steps() {
  const Outcome looser = run(looser_steps(plans_.twin(), step_loosening));
  time_ = change_between(looser, base_).times(1 / (std::sqrt(step_loosening) - 1));
}

void Gauge::try_own_cells() {
  if (own_cells_) return;
  if (context_.result == nullptr || !long_march()) {
    own_cells_ = run(plans_.twin());
    return;
  }
  // What the trials' model lacks then counts as error too.
  own_cells_ = *context_.result;
  own_cells_->spread = base_.spread;
}

/// From cells and steps four and two times the plan's, at the first order that a captured shock
/// has. Unless that settles it, the plan's own give the order too.
void Gauge::measure_marching() {
  const Outcome half = run(scaled(plans_.twin(), 2));
  const Difference rough = change_between(base_, half);
  if (plan_.geometry.dimensions() == 0) {
    time_ = rough.times(richardson_factor / 12);
    return;
  }
  space_ = rough.times(0.5);
  if (error().total() <= plan_.accuracy.error && !own_cells_) return;
  try_own_cells();
  const Difference change = change_between(half, *own_cells_);
  order_ = change.size > 0 ? std::clamp(std::log2(rough.size / change.size), 1.0, 2.0) : 2;
  space_ = change.times(richardson_factor / (std::exp2(order_) - 1));
}

void Gauge::after_richer_cells() {
  if (rough_base()) {
    const Outcome lower = std::move(*own_cells_);
    rebase();
    measure_cells();
    const Difference gain = change_of_cells(*own_cells_, lower).times(factor_ - 1);
    if (gain.size < space_.size) space_ = gain;
    return;
  }
  std::optional<Difference> gain;
  if (richer_cells_ || richer_both_) gain = space_.times(1 / factor_);
  // Richer nodes that change next to nothing need not be told from ours.
  const bool same_nodes = nodes_.size < negligible_share * plan_.accuracy.error;
  rebase(std::move(richer_both_ && same_nodes ? richer_both_ : richer_cells_));
  measure_cells(gain);
}

void Gauge::after_split_cells() {
  rebase();
  // The change from a lower degree would overrate what the cells had before they were split.
  if (plan_.geometry.mapped() && plan_.solve.order > 1 && !plans_.affordable(plans_.richer())) {
    roughness_.clear();
    return;
  }
  measure_cells();
}

void Gauge::after_finer_marching(double factor) {
  own_march_ = true;
  Outcome finer = run(plans_.twin());
  space_ =
      change_between(*own_cells_, finer).times(richardson_factor / (std::pow(factor, order_) - 1));
  own_cells_ = std::move(finer);
  richer_nodes_.reset();
  if (!plan_.scales.dense()) measure_nodes();
}

void Gauge::after_richer_nodes() {
  plans_.grow_speeds();
  std::optional<Outcome> both = std::move(richer_both_), own = std::move(own_cells_);
  rebase(std::move(richer_nodes_));
  if (rough_base()) own_cells_ = std::move(own);  // for marking, and not to be compared again
  // Once a refinement has been seen to leave no more than is assumed, the last needs no trial.
  const Difference before = nodes_;
  if (nodes_converge_ && plan_.collision.sampled) {
    nodes_ = before.times(1 - 1 / richer_factor);
    if (error().total() <= plan_.accuracy.error) return;
  }
  measure_nodes();
  nodes_converge_ = nodes_.size <= (1 - 1 / richer_factor) * before.size;
  if (!casts_rays()) return;
  richer_cells_ = std::move(both);
  measure_cells();
}

void Gauge::after_finer_collisions() {
  rebase();
  measure_nodes();
  // The plan is now as rich as that trial's. With Q, a richer one would outlast the run.
  if (plan_.collision.model != Operator::boltzmann) own_operator_.reset();
  if (own_operator_) own_operator_ = own_operator_->times(1 - 1 / richer_factor);
  measure_collisions();
}

void Gauge::after_shorter_steps() {
  rebase();
  marching() ? measure_marching() : measure_steps();
}

}  // namespace rarefy
