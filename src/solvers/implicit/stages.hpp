#pragma once

#include <array>
#include <functional>
#include <vector>

#include "solvers/diagnostics/totals.hpp"
#include "solvers/implicit/remainder.hpp"
#include "solvers/implicit/tableau.hpp"

namespace rarefy {

/// The stages of one Runge-Kutta step. With `known` the start plus the earlier stages' shares, and
/// inertia = 1 / (diagonal dt), a stage solves
///   inertia (f - known) + v . grad f = Q_model(f) + remainder,
/// which is the steady solver's inner problem. Its rate df/dt is then inertia (f - known).
class Stages {
 public:
  /// Solves the model's problem with a source, at a time. False if that failed.
  using Solve = std::function<bool(const Distribution& source, double time)>;
  /// What the boundaries and the force add to the totals of the model's solution, per time.
  using Gain = std::function<Totals()>;

  /// The arguments must outlive it.
  Stages(const Partition& partition, const Distribution& f, ModelSolver& model,
         const Remainder& remainder, Solve solve, Gain gain);

  /// Makes f, as the model has it now, the start of the next step.
  void mark_start();
  /// Gives up a step that is part done.
  void return_to_start();
  /// Collective. Goes from the start to the step's end, and leaves the result in f and the model.
  [[nodiscard]] bool take(const Step& step);
  /// Collective. Solves the last stage again, once the remainder has been revised.
  [[nodiscard]] bool retake_last(const Step& step);
  /// The moments at the step's end by the method of lower order.
  [[nodiscard]] MomentField rougher_result(const Step& step) const;
  /// Makes the step's end the next start. Returns what the totals should have gained.
  Totals accept(const Step& step);

  void save(ArchiveWriter& archive);
  /// After f and the model.
  void load(ArchiveReader& archive);

 private:
  /// The rate of change at a stage: of f, of its moments, and of the totals.
  struct Rate {
    Distribution f;
    MomentField moments;
    Totals totals;
  };
  /// The model's state at some age, to guess others by.
  struct Sample {
    double age = 0;
    std::vector<double> state;
  };

  [[nodiscard]] const Tableau& tableau(const Step& step) const;
  /// The start's moments, plus dt times these weights of the first `count` rates.
  [[nodiscard]] MomentField moved(const Step& step, const Tableau::Row& weights, int count) const;
  void form_known(const Step& step, int stage);
  void guess(const Step& step, int stage);
  bool solve_stage(const Step& step, int stage);
  /// Turns a stage's `known` into its rate.
  void form_rate(const Step& step, int stage);

  const Partition& partition_;
  const Distribution& f_;
  ModelSolver& model_;
  const Remainder& remainder_;
  Solve solve_;
  Gain gain_;
  Distribution start_, source_;
  MomentField start_moments_;
  /// A stage's `f` holds its `known` until it is solved. The last shares that of stage 1.
  std::array<Rate, Tableau::last + 1> rates_;
  std::array<Sample, Tableau::last + 1> samples_;
  Sample earlier_;  ///< at the start of the step before
};

}  // namespace rarefy
