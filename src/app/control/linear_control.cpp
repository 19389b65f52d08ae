#include "app/control/linear_control.hpp"

#include <algorithm>
#include <cmath>

#include "app/control/freedom.hpp"
#include "app/control/gauge.hpp"
#include "app/control/linear_difference.hpp"
#include "app/control/marking.hpp"
#include "app/control/variants.hpp"
#include "base/parallel/reduce.hpp"
#include "base/parallel/runtime.hpp"
#include "setup/plan/linear_sizes.hpp"
#include "setup/planner/linear_plan.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

/// A richer part leaves a third of its error at most.
constexpr double error_over_change = 1.5;
constexpr int most_refinements = 16;
/// A refined run may be this many times the first plan's work, or take some tens of seconds.
constexpr double linear_growth = 3, brief_work = modest_work / 2;

class LinearController {
 public:
  LinearController(const Case& problem, Plan plan, const TrialContext& context)
      : problem_(problem), plan_(std::move(plan)), free_(problem, plan_), context_(context) {}

  Plan result() {
    Plan measured = plan_;
    measured.error = {.state = ErrorEstimate::State::unknown};
    try {
      const double most_work = std::max(linear_growth * linear_work(plan_), brief_work);
      for (const Part part : {cells, nodes, degree}) measure(part);
      for (int round = 0;; ++round) {
        measured = plan_;
        measured.error = error();
        if (error().total() <= plan_.accuracy.error || round == most_refinements) break;
        if (!refine(most_work, measured.error.obstacle)) break;
      }
    } catch (const Gauge::Unknown&) {
      measured.error.obstacle = ErrorEstimate::Obstacle::work;
    }
    measured.error.end_time = plan_.solve.end_time;
    return measured;
  }

 private:
  using Obstacle = ErrorEstimate::Obstacle;
  enum Part { cells, nodes, degree };

  [[nodiscard]] ErrorEstimate error() const {
    return {.state = ErrorEstimate::State::known,
            .space = errors_[cells].size,
            .nodes = errors_[nodes].size,
            .collisions = errors_[degree].size,
            .worst = std::ranges::max(errors_, {}, &Difference::size).quantity};
  }

  [[nodiscard]] bool fits(const Plan& plan) const {
    bool lacks = linear_memory(plan, thread_count()) > context_.bytes;
    take_largest(context_.ranks, lacks);
    return !lacks;
  }

  /// With as many rows in each of our plan's cells as that can come to have points.
  Outcome run(Plan plan, int split = 1) {
    const int order = std::max(plan_.solve.order, free_.order ? highest_order(plan_) : 0);
    plan.output = {.subdivisions = (order + 1) / split};
    plan.solve.tolerance = std::min(plan.solve.tolerance, 0.1 * plan.accuracy.error);
    if (plan.linear->duct) plan.linear->duct->length = 0;
    std::optional<Outcome> outcome = run_trial(plan, context_, ++trials_);
    if (!outcome) throw Gauge::Unknown();
    return std::move(*outcome);
  }

  const Outcome& base() {
    if (!base_) base_ = run(plan_);
    return *base_;
  }

  [[nodiscard]] Plan richer(Part part) const {
    if (part == cells) {
      Plan plan = plan_;
      plan.geometry.reach.halved = plan.solve.order == highest_order(plan);
      return richer_cells(std::move(plan));
    }
    if (part == nodes) return richer_nodes(plan_);
    return with_degree(plan_, std::min(plan_.linear->degree + 2, most_linear_degree + 2));
  }

  /// Each degree leaves about the same share of the error as the one before did.
  Difference error_from_lower_orders() {
    constexpr double least_left = 0.05, most_left = 1 - 1 / error_over_change;
    Plan rougher = plan_;
    --rougher.solve.order;
    const Outcome below = run(rougher);
    const Difference change = linear_difference(plan_, below, base());
    double share = most_left;
    if (--rougher.solve.order > 0 && change.size > 0) {
      share = std::clamp(change.size / linear_difference(plan_, run(rougher), below).size,
                         least_left, most_left);
    }
    return change.times(share / (1 - share));
  }

  void measure(Part part) {
    if (part == degree && plan_.collision.model != Operator::boltzmann) return;
    const Plan plan = richer(part);
    if (part == nodes && plan.velocity.axes == plan_.velocity.axes) {
      if (errors_[nodes].size == 0) throw Gauge::Unknown();
      return;  // there can be no more, and the last trial's estimate stands
    }
    const bool halves = part == cells && plan.solve.order == plan_.solve.order;
    const bool costly = halves && linear_work(plan) > brief_work / 2;
    if (part == cells && plan_.solve.order > 1 && (costly || !fits(plan))) {
      errors_[cells] = error_from_lower_orders();
      return;
    }
    if (!fits(plan)) throw Gauge::Unknown();
    tried_[part] = run(plan, halves ? 2 : 1);
    if (halves && plan_.geometry.cells)
      tried_[part]->fields = base().fields;  // its rows lie otherwise
    errors_[part] = linear_difference(plan_, base(), *tried_[part]).times(error_over_change);
  }

  /// A higher degree first; then the roughest cells are split.
  [[nodiscard]] std::optional<Plan> finer_cells() {
    if (free_.order && plan_.solve.order < highest_order(plan_)) return richer_cells(plan_);
    if (!free_.any_axis()) return std::nullopt;
    if (plan_.linear->duct || plan_.geometry.cells)
      return free_.all_axes ? std::optional(scaled(plan_, 0.5)) : std::nullopt;
    return split_roughest(plan_, as_slight_flow(plan_, base()), free_.axes);
  }

  [[nodiscard]] std::optional<Plan> finer(Part part) {
    if (part == cells) return finer_cells();
    const Plan next = richer(part);
    const bool more_nodes = !std::ranges::equal(next.velocity.axes, plan_.velocity.axes, {},
                                                &AxisShape::side_nodes, &AxisShape::side_nodes);
    const bool open =
        part == nodes ? free_.nodes : free_.collisions && (free_.nodes || !more_nodes);
    return open ? std::optional(next) : std::nullopt;
  }

  /// Refines the largest part that can be. False if none can, and then `obstacle` says why.
  bool refine(double most_work, Obstacle& obstacle) {
    std::array parts{cells, nodes, degree};
    std::ranges::stable_sort(parts, std::greater{}, [&](Part part) { return errors_[part].size; });
    for (const Part part : parts) {
      if (errors_[part].size < minor_share * std::max(plan_.accuracy.error, errors_[parts[0]].size))
        break;
      std::optional<Plan> next = finer(part);
      const bool spent = next && ((part == nodes && next->velocity.axes == plan_.velocity.axes) ||
                                  next->linear->degree > most_linear_degree);
      const Obstacle own = !next          ? Obstacle::pinned
                           : !fits(*next) ? Obstacle::memory
                           : spent || context_.result != nullptr || linear_work(*next) > most_work
                               ? Obstacle::work
                               : Obstacle::none;
      if (part == parts[0]) obstacle = own;
      if (own != Obstacle::none) continue;
      if (free_.all_axes && !problem_.output.subdivisions)
        next->output.subdivisions = usual_subdivisions(*next);
      adopt(std::move(*next), part);
      return true;
    }
    return false;
  }

  /// A plan that was tried already has what its trial left of the error, if that is little enough.
  void adopt(Plan next, Part part) {
    const bool tried = part != cells || next.solve.order > plan_.solve.order;
    plan_ = std::move(next);
    base_ = tried ? std::move(tried_[part]) : std::nullopt;
    tried_ = {};
    errors_[part] = errors_[part].times(1 - 1 / error_over_change);
    if (!tried || error().total() > plan_.accuracy.error) measure(part);
  }

  const Case& problem_;
  Plan plan_;
  const Freedom free_;
  const TrialContext& context_;
  std::optional<Outcome> base_;
  std::array<std::optional<Outcome>, 3> tried_;  ///< of the present plan, with one part richer
  std::array<Difference, 3> errors_;
  int trials_ = 0;
};

}  // namespace

Plan controlled_linear_plan(const Case& problem, Plan plan, const TrialContext& context) {
  return LinearController(problem, std::move(plan), context).result();
}

}  // namespace rarefy
