#pragma once

#include <optional>

#include "app/control/trials.hpp"
#include "setup/case/survey.hpp"

namespace rarefy {

/// Work is counted as expected_work() does. A run of modest work takes a few minutes, and the
/// longest trial that a transient waits for takes about half of one.
inline constexpr double modest_work = 4e6, most_wait = 3e6;

/// What the trials first take in place of Q.
inline Operator trial_model(const Plan& plan) {
  const Operator own = plan.collision.model;
  return own == Operator::bgk || own == Operator::none ? own : Operator::shakhov;
}

/// The plans that trials solve in place of a run's own, as that changes, and which of them can be
/// afforded. It runs nothing, but whatever asks if a plan fits is collective.
class TrialPlans {
 public:
  /// It keeps the first three. The trials take the `model` in place of Q.
  TrialPlans(const Case& problem, const Plan& plan, const TrialContext& context, Operator model);

  [[nodiscard]] bool marching() const { return plan_.solve.method == Method::strang; }
  /// Whether a steady flow is so large that it is tried on cells twice as wide.
  [[nodiscard]] bool rough_base() const { return rough_base_; }
  /// The width of base()'s cells over the plan's. Marching is tried on coarser ones, and so is a
  /// large flow in 3D, where a model saves no nodes.
  [[nodiscard]] int base_scale() const { return marching() ? 4 : rough_base_ ? 2 : 1; }

  /// The plan's cheap twin, on its own cells.
  [[nodiscard]] Plan twin() const;
  /// That with richer cells.
  [[nodiscard]] Plan richer() const;
  /// The plan on which the trials vary one part at a time.
  [[nodiscard]] Plan base() const;
  /// The plan with its own operator, on rough cells. There is none if a richer velocity grid and
  /// operator would cost too much even there.
  [[nodiscard]] std::optional<Plan> own_operator() const;
  /// The run's own plan, as grow_speeds() expects it.
  [[nodiscard]] Plan with_richer_nodes() const;

  [[nodiscard]] double work(const Plan& plan) const;
  /// What a rank needs for a plan, and whether every rank has that.
  [[nodiscard]] double bytes(const Plan& plan) const;
  [[nodiscard]] bool fits(const Plan& plan) const;
  [[nodiscard]] bool affordable(const Plan& trial) const;
  /// Whether richer cells and nodes are first tried together.
  [[nodiscard]] bool tries_both() const;
  /// Whether twin() should take so little work that it may be tried for its own sake.
  [[nodiscard]] bool cheap_march() const;

  /// Takes BGK, which keeps f positive, in place of Shakhov's model. False if that was not in use.
  [[nodiscard]] bool fall_back_to_bgk();
  /// To be called once the run has taken with_richer_nodes().
  void grow_speeds();

 private:
  const Case& problem_;
  const Survey survey_;
  const Plan& plan_;
  const TrialContext& context_;
  Operator model_;  ///< of the trials
  double share_;    ///< of the plan's speeds, that they take
  bool rough_base_ = false;
};

}  // namespace rarefy
