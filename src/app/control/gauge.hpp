#pragma once

#include <optional>
#include <vector>

#include "app/control/difference.hpp"
#include "app/control/trials.hpp"
#include "setup/case/survey.hpp"

namespace rarefy {

/// Work is counted as expected_work() does. A run of modest work takes a few minutes, and the
/// longest trial that a transient waits for takes about half of one.
inline constexpr double modest_work = 4e6, most_wait = 3e6;
/// A part of the error is minor below this share of the accuracy's. Four such parts are within it.
inline constexpr double minor_share = 0.45;
/// The ratio of the errors of two implicit runs that are compared.
inline constexpr double step_loosening = 8;

/// What the trials first take in place of Q.
inline Operator trial_model(const Plan& plan) {
  const Operator own = plan.collision.model;
  return own == Operator::bgk || own == Operator::none ? own : Operator::shakhov;
}

/// Measures each part of a plan's error by trial runs, as the plan changes. Every call is
/// collective, and throws Unknown if a trial fails.
class Gauge {
 public:
  struct Unknown {};

  /// It keeps the first three. The trials take the `model` in place of Q.
  Gauge(const Case& problem, const Plan& plan, const TrialContext& context, Operator model);

  [[nodiscard]] bool marching() const { return plan_.solve.method == Method::strang; }
  /// Whether each node draws its own ray from a corner or a narrow feature, across the cells.
  [[nodiscard]] bool casts_rays() const;
  [[nodiscard]] double work(const Plan& plan) const;
  /// Whether a plan fits in every rank's memory.
  [[nodiscard]] bool fits(const Plan& plan) const;
  /// What a rank needs for the largest of the first trials, as far as the plan alone tells.
  [[nodiscard]] double trial_bytes() const;

  /// The approach to the base trial, if it needs one.
  [[nodiscard]] std::optional<Outcome> first_guess() const;
  /// Runs the base trial afresh, with BGK if Shakhov's model fails. False if both do.
  [[nodiscard]] bool begin(const std::optional<Outcome>& guess);
  [[nodiscard]] const Outcome& base() const { return base_; }
  /// Whether a steady flow is so large that it is tried on cells twice as wide.
  [[nodiscard]] bool rough_base() const { return rough_base_; }
  /// A trial on the plan's own cells, once those have been measured.
  [[nodiscard]] const Outcome& on_own_cells() const { return rough_base_ ? *own_cells_ : base_; }
  /// Of each cell of an unstructured mesh, when the cells were last measured.
  [[nodiscard]] const std::vector<double>& roughness() const { return roughness_; }
  /// Whether marching on the plan's own cells is too long for a trial.
  [[nodiscard]] bool long_march() const;
  /// The plan that after_richer_nodes() expects.
  [[nodiscard]] Plan with_richer_nodes() const;

  void measure_all();

  /// Each measures again what one change of the plan may have changed.
  void after_richer_cells();
  void after_split_cells();
  void after_finer_marching(double factor);
  void after_richer_nodes();
  void after_finer_collisions();
  void after_shorter_steps();
  /// To be called before the marching is refined.
  void try_own_cells();

  /// The parts, without a state or an obstacle.
  [[nodiscard]] ErrorEstimate error() const;
  /// Of the marching's convergence.
  [[nodiscard]] double order() const { return order_; }

 private:
  [[nodiscard]] Plan trial() const;
  [[nodiscard]] Plan richer_trial() const;
  [[nodiscard]] Plan base_plan() const;
  [[nodiscard]] bool affordable(const Plan& trial) const;
  [[nodiscard]] bool cheap_march() const;
  [[nodiscard]] bool tries_both() const;
  [[nodiscard]] std::optional<Plan> own_operator_trial() const;
  std::optional<Outcome> attempt(const Plan& plan, const Outcome* guess = nullptr);
  Outcome run(const Plan& plan);
  void rebase(std::optional<Outcome> known = {});

  bool passes_at_once();
  void measure_nodes();
  void measure_collisions();
  void try_own_operator();
  Difference error_from_transport();
  [[nodiscard]] bool doubts_operator() const;
  Difference error_from_own_operator();
  Difference change_of_cells(const Outcome& rougher, const Outcome& better);
  void measure_cells(std::optional<Difference> gain = {});
  void measure_steps();
  void measure_marching();

  const Case& problem_;
  const Survey survey_;
  const Plan& plan_;
  const TrialContext& context_;
  Operator model_;  ///< of the trials
  double share_;    ///< of the plan's speeds, that they take
  double factor_;   ///< from the change that richer cells or nodes make, to the error
  int trials_ = 0;
  Difference space_, time_, nodes_, collisions_;
  double order_ = 1;
  bool rough_base_ = false;
  bool nodes_converge_ = false;  ///< their last refinement left at most a third of their error
  bool own_march_ = false;       ///< the marching has been refined
  std::optional<Difference> sensitivity_;   ///< to the viscosity
  std::optional<Difference> own_operator_;  ///< the error that a trial with it found
  std::vector<double> roughness_;
  Outcome base_;
  /// The base trial with richer nodes, cells or both, and marching on the plan's own cells.
  std::optional<Outcome> richer_nodes_, richer_cells_, richer_both_, own_cells_;
};

}  // namespace rarefy
