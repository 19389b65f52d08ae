#include "app/control/control.hpp"

#include <algorithm>
#include <cmath>

#include "app/control/freedom.hpp"
#include "app/control/gauge.hpp"
#include "app/control/linear_control.hpp"
#include "app/control/marking.hpp"
#include "app/control/variants.hpp"
#include "setup/planner/cost.hpp"
#include "setup/planner/planner.hpp"
#include "solvers/dispatch/make_solver.hpp"

namespace rarefy {
namespace {

using Obstacle = ErrorEstimate::Obstacle;

/// A refinement that leaves more than this share of an error has not reached its cause.
constexpr double stalled_share = 0.8;
constexpr int most_rounds = 16;
/// Errors in the nodes swing, so one refinement that stalls says little.
constexpr int most_misses = 2;
/// A refined run may be this many times the first plan's work, or modest work.
constexpr double most_growth = 3;

/// Refines a plan, one part at a time, until its error is within the accuracy.
class Controller {
 public:
  Controller(const Case& problem, Plan plan, const TrialContext& context, Operator model)
      : problem_(problem),
        plan_(std::move(plan)),
        free_(problem, plan_),
        gauge_(problem, plan_, context, model),
        settled_(context.result != nullptr),
        aim_(plan_.accuracy.error) {}

  Plan result() {
    std::optional<Plan> measured;
    const auto note = [&] {
      measured = plan_;
      measured->error = gauge_.error();
      measured->error.state = ErrorEstimate::State::known;
    };
    try {
      first_trial();
      if (!settled_ && gauge_.long_march()) return plan_;
      most_work_ = std::max(most_growth * gauge_.work(plan_), modest_work);
      gauge_.measure_all();
      note();
      for (int round = 0; round < most_rounds && gauge_.error().total() > aim_; ++round) {
        if (!refine()) break;
        note();
      }
    } catch (const Gauge::Unknown&) {
      plan_.error = {.state = ErrorEstimate::State::unknown};
    }
    if (measured) plan_ = *measured;  // not one whose trial failed
    plan_.error.obstacle = obstacle_;
    plan_.error.end_time = plan_.solve.end_time;
    return plan_;
  }

 private:
  [[nodiscard]] Obstacle obstacle_to(const Plan& plan) const {
    if (!gauge_.fits(plan)) return Obstacle::memory;
    return settled_ || gauge_.work(plan) > most_work_ ? Obstacle::work : Obstacle::none;
  }

  /// Takes a plan, if nothing stands in its way.
  Obstacle adopt(Plan plan) {
    const Obstacle obstacle = obstacle_to(plan);
    if (obstacle != Obstacle::none) return obstacle;
    if (free_.all_axes && plan.solve.order != plan_.solve.order && !problem_.output.subdivisions)
      plan.output.subdivisions = usual_subdivisions(plan);
    plan_ = std::move(plan);
    return obstacle;
  }

  /// Plans again if the gas that a trial found lies outside the forecast. False if it did not.
  bool widen_for(const Outcome& trial) {
    std::vector<Macro> extremes = trial.spread.extremes;
    // The cold core of a jet would multiply the nodes, and often counts for little. The trials with
    // richer nodes tell whether it does.
    if ((plan_.geometry.mapped() || plan_.collision.sampled) && plan_.geometry.varying.size() > 1) {
      for (Macro& state : extremes)
        state.theta = std::max(state.theta, square(plan_.scales.coldest));
    }
    if (settled_ || !free_.nodes || holds(plan_, extremes)) return false;
    found_.insert(found_.end(), extremes.begin(), extremes.end());
    Plan wider = make_plan(problem_, plan_.solve.method, found_);
    if (obstacle_to(wider) != Obstacle::none) return false;
    plan_ = std::move(wider);
    return true;
  }

  void first_trial() {
    std::optional<Outcome> guess = gauge_.first_guess();
    if (guess) widen_for(*guess);
    for (int round = 0;; ++round) {
      if (!gauge_.begin(guess)) {
        const bool retries = round == 0 && !gauge_.marching() && free_.order &&
                             (free_.all_axes || plan_.solve.order < highest_order(plan_)) &&
                             adopt(richer_cells(plan_)) == Obstacle::none;
        if (!retries || !gauge_.begin(gauge_.first_guess())) throw Gauge::Unknown();
      }
      if (round == 2 || !widen_for(gauge_.base())) return;
      if (guess) guess = gauge_.base();
    }
  }

  /// Refines the largest part that can be. False if none can.
  bool refine() {
    const ErrorEstimate error = gauge_.error();
    using Part = std::pair<double, Obstacle (Controller::*)()>;
    std::array<Part, 4> parts{{{error.space, gauge_.marching() ? &Controller::refine_marching
                                                               : &Controller::refine_cells},
                               {error.nodes, &Controller::refine_nodes},
                               {error.collisions, &Controller::refine_collisions},
                               {error.time, &Controller::refine_steps}}};
    std::ranges::stable_sort(parts, std::greater{}, &Part::first);
    const double largest = parts[0].first;
    for (const auto& [size, action] : parts) {
      // Nothing is gained by refining far below a part that is stuck.
      if (size < minor_share * std::max(aim_, largest)) break;
      const Obstacle obstacle = (this->*action)();
      if (size == largest) obstacle_ = obstacle;
      if (obstacle == Obstacle::none) return true;
    }
    return false;
  }

  /// Smooth flow, and linear cells, gain most from a higher degree. So does flow that splitting has
  /// not helped; at the highest degree, all its cells are halved.
  [[nodiscard]] bool prefers_richer_cells() const {
    if (!free_.order) return false;
    if (plan_.solve.order == highest_order(plan_)) return stalled_ && free_.all_axes;
    return plan_.scales.dense() || plan_.solve.order == 1 || stalled_ || !free_.any_axis();
  }

  Obstacle refine_cells() {
    const double before = gauge_.error().space;
    // What richer cells reveal may be the rays of too few nodes, which no mesh would cure.
    // Mapped cells have nodes to spare where those change far less than the cells do.
    const bool spare = plan_.geometry.mapped() && gauge_.error().nodes < before / 2;
    if (gauge_.casts_rays() && !spare && ray_misses_ < most_misses &&
        refine_nodes() == Obstacle::none) {
      ray_misses_ = gauge_.error().space > stalled_share * before ? ray_misses_ + 1 : 0;
      return Obstacle::none;
    }
    // In dense gas, quadratic cells beat linear ones of half their width, which have more points.
    const bool widens =
        gauge_.rough_base() && plan_.scales.dense() && plan_.solve.order == 1 && free_.all_axes;
    Obstacle obstacle = prefers_richer_cells()
                            ? adopt(richer_cells(widens ? scaled(plan_, 2) : plan_))
                            : Obstacle::pinned;
    if (obstacle == Obstacle::none) {
      gauge_.after_richer_cells();
    } else if (free_.any_axis() && !(stalled_ && plan_.geometry.mapped())) {
      obstacle =
          adopt(plan_.geometry.cells ? split_roughest(plan_, gauge_.roughness())
                                     : split_roughest(plan_, gauge_.on_own_cells(), free_.axes));
      if (obstacle == Obstacle::none) gauge_.after_split_cells();
    }
    if (obstacle == Obstacle::none) stalled_ = gauge_.error().space > stalled_share * before;
    return obstacle;
  }

  Obstacle refine_marching() {
    if (!free_.all_axes || !free_.steps) return Obstacle::pinned;
    const auto needed = [&](double error) {
      return std::pow(gauge_.error().space / error, 1 / gauge_.order());
    };
    // In free flight, finer cells alone would only sharpen the staircase that the nodes leave.
    const bool flies = free_.nodes && !plan_.scales.dense();
    const auto refined = [&](double factor) {
      const Plan plan = scaled(plan_, 1 / factor);
      return flies ? richer_nodes(plan, factor) : plan;
    };
    double factor = std::clamp(needed(0.7 * aim_), 1.4, flies ? 2.0 : 3.0);
    if (obstacle_to(refined(factor)) != Obstacle::none) factor = std::max(needed(aim_), 1.2);
    Plan finer = refined(factor);
    if (const Obstacle obstacle = obstacle_to(finer); obstacle != Obstacle::none) return obstacle;
    gauge_.try_own_cells();
    plan_ = std::move(finer);
    gauge_.after_finer_marching(factor);
    return Obstacle::none;
  }

  Obstacle refine_nodes() {
    if (!free_.nodes) return Obstacle::pinned;
    const Plan richer = gauge_.with_richer_nodes();
    if (node_misses_ >= most_misses || richer.velocity.axes == plan_.velocity.axes)
      return Obstacle::work;
    const double before = gauge_.error().nodes;
    if (const Obstacle obstacle = adopt(richer); obstacle != Obstacle::none) return obstacle;
    gauge_.after_richer_nodes();
    node_misses_ = gauge_.error().nodes > stalled_share * before ? node_misses_ + 1 : 0;
    return Obstacle::none;
  }

  /// Takes the velocity grid and the directions of the next accuracy.
  Obstacle refine_collisions() {
    if (!free_.collisions) return Obstacle::pinned;
    if (collision_accuracy_ == Accuracy::fine) return Obstacle::work;
    Case finer = problem_;
    finer.accuracy = collision_accuracy_ == Accuracy::draft ? Accuracy::standard : Accuracy::fine;
    const Plan next = make_plan(finer, plan_.solve.method, found_);
    Plan plan = plan_;
    plan.velocity = next.velocity;
    plan.collision = next.collision;
    if (const Obstacle obstacle = adopt(plan); obstacle != Obstacle::none) return obstacle;
    collision_accuracy_ = finer.accuracy;
    gauge_.after_finer_collisions();
    return Obstacle::none;
  }

  Obstacle refine_steps() {
    if (!free_.steps) return Obstacle::pinned;
    const Obstacle obstacle =
        adopt(gauge_.marching() ? scaled(plan_, 0.5) : looser_steps(plan_, 1 / step_loosening));
    if (obstacle == Obstacle::none) gauge_.after_shorter_steps();
    return obstacle;
  }

  const Case& problem_;
  Plan plan_;
  const Freedom free_;
  Gauge gauge_;
  bool settled_;  ///< the run is over
  double aim_;
  double most_work_ = unbounded;
  Obstacle obstacle_ = Obstacle::none;
  Accuracy collision_accuracy_ = problem_.accuracy;
  std::vector<Macro> found_;  ///< streams that the forecast missed
  bool stalled_ = false;      ///< the last splitting of cells gained little
  int node_misses_ = 0;       ///< refinements of the nodes in a row that did
  int ray_misses_ = 0;        ///< the same, of those made for the sake of the cells
};

}  // namespace

Plan controlled_plan(const Case& problem, Plan plan, const TrialContext& context) {
  if (plan.linear) return controlled_linear_plan(problem, std::move(plan), context);
  const Operator model = trial_model(plan);
  Plan result = Controller(problem, plan, context, model).result();
  // Where one species is far hotter or faster than the rest, only BGK keeps its f positive.
  if (result.error.state == ErrorEstimate::State::unknown && model == Operator::shakhov &&
      plan.gas.size() > 1)
    return Controller(problem, std::move(plan), context, Operator::bgk).result();
  return result;
}

bool controls_first(const Case& problem, const Plan& plan) {
  const Freedom free(problem, plan);
  const bool order = free.order && plan.solve.method != Method::strang;
  if (!(free.any_axis() || order || free.nodes || free.steps)) return false;
  return plan.solve.method == Method::sweep ||
         expected_work(problem, Survey(problem), trial_of(plan, Operator::shakhov)) < most_wait;
}

int trial_ranks(const Plan& plan) {
  return useful_ranks(scaled(plan, plan.solve.method == Method::strang ? 4 : 2));
}

}  // namespace rarefy
