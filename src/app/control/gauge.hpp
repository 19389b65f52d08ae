#pragma once

#include <optional>
#include <vector>

#include "app/control/difference.hpp"
#include "app/control/trial_plans.hpp"

namespace rarefy {

/// A part of the error is minor below this share of the accuracy's. Four such parts are within it.
inline constexpr double minor_share = 0.45;
/// The ratio of the errors of two implicit runs that are compared.
inline constexpr double step_loosening = 8;

/// Measures each part of a plan's error by trial runs, as the plan changes. Every call is
/// collective, and throws Unknown if a trial fails.
class Gauge {
 public:
  struct Unknown {};

  /// It keeps the first three. The trials take the `model` in place of Q.
  Gauge(const Case& problem, const Plan& plan, const TrialContext& context, Operator model);

  // As in TrialPlans.
  [[nodiscard]] bool marching() const { return plans_.marching(); }
  [[nodiscard]] bool rough_base() const { return plans_.rough_base(); }
  [[nodiscard]] double work(const Plan& plan) const { return plans_.work(plan); }
  [[nodiscard]] bool fits(const Plan& plan) const { return plans_.fits(plan); }

  /// Whether each node draws its own ray from a corner or a narrow feature, across the cells.
  [[nodiscard]] bool casts_rays() const;
  /// What a rank needs for the largest of the first trials, as far as the plan alone tells.
  [[nodiscard]] double trial_bytes() const;

  /// The approach to the base trial, if it needs one.
  [[nodiscard]] std::optional<Outcome> first_guess() const;
  /// Runs the base trial afresh, with BGK if Shakhov's model fails. False if both do.
  [[nodiscard]] bool begin(const std::optional<Outcome>& guess);
  [[nodiscard]] const Outcome& base() const { return base_; }
  /// A trial on the plan's own cells, once those have been measured.
  [[nodiscard]] const Outcome& on_own_cells() const { return rough_base() ? *own_cells_ : base_; }
  /// Of each cell of an unstructured mesh, when the cells were last measured.
  [[nodiscard]] const std::vector<double>& roughness() const { return roughness_; }
  /// Whether marching on the plan's own cells is too long for a trial.
  [[nodiscard]] bool long_march() const;
  /// The plan that after_richer_nodes() expects.
  [[nodiscard]] Plan with_richer_nodes() const { return plans_.with_richer_nodes(); }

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
  [[nodiscard]] Difference change_between(const Outcome& rougher, const Outcome& better) const;
  Difference change_of_cells(const Outcome& rougher, const Outcome& better);
  void measure_cells(std::optional<Difference> gain = {});
  void measure_steps();
  void measure_marching();

  const Plan& plan_;
  const TrialContext& context_;
  TrialPlans plans_;
  double factor_;  ///< from the change that richer cells or nodes make, to the error
  int trials_ = 0;
  Difference space_, time_, nodes_, collisions_;
  double order_ = 1;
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
