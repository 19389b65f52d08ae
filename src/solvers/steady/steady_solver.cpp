#include "solvers/steady/steady_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "physics/force/force.hpp"
#include "setup/initial/from_result.hpp"
#include "solvers/common/solver_base.hpp"
#include "solvers/common/sweep_costs.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/diagnostics/fields.hpp"
#include "solvers/diagnostics/samples.hpp"
#include "solvers/diagnostics/totals.hpp"
#include "solvers/steady/balance.hpp"
#include "solvers/steady/breakdown.hpp"
#include "solvers/steady/collision_points.hpp"
#include "solvers/steady/damping.hpp"
#include "solvers/steady/iteration_budget.hpp"
#include "solvers/steady/model_solver.hpp"
#include "solvers/steady/shared_collisions.hpp"

namespace rarefy {
namespace {

/// The most sweeps from the first guess, and in each iteration after that.
constexpr int first_sweeps = 150, later_sweeps = 40;
/// Where those stop, in tolerances. The first guess lacks Q itself, and need not be close.
constexpr double first_accuracy = 30, later_accuracy = 0.3;
/// A NetFlowSecant gets this many states, and sweeps from each. It mostly needs one, and three.
constexpr int secant_states = 3, secant_sweeps = 4;
/// An iteration gains about a digit, so its sweeps need gain no more.
constexpr double sweep_reduction = 0.1, least_reduction = 0.3;
/// About the largest error of the model's flow anywhere, in nearly free flight.
constexpr double model_error = 0.2;
/// In a domain of this many free paths, sweeps without the correction are too slow to trust.
constexpr double thick_domain = 20;

/// The collision rate of the thinnest gas, which may lie at the top of an atmosphere.
double thinnest_rate(const Plan& plan) {
  double fall = 0;
  for (const int a : plan.geometry.varying) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    fall += std::abs(plan.acceleration[a]) * (edges.back() - edges.front());
  }
  return std::exp(-fall / square(plan.scales.coldest)) / plan.scales.longest_time;
}

/// Defect correction. Each iteration evaluates the case's operator once at every point, and then
/// solves v . grad f = Q_model(f) + [Q - Q_model](f_old) by sweeps. Both operators have the same
/// viscosity and conductivity, so the count of iterations does not depend on the Knudsen number.
class SteadySolver final : public SolverBase {
 public:
  SteadySolver(const Plan& plan, const Communicator& ranks)
      : SolverBase(plan, ranks),
        tolerance_(plan.solve.tolerance),
        force_(phase_, plan.acceleration),
        deferred_("deferred", f_.extent(0), f_.extent(1)),
        inner_(make_model_solver(plan_, partition_, phase_, boundaries_, *collisions_)) {
    failure_ = plan.solve.never_steady;
    if (force_.acts()) force_.set_softening(std::max(least_model_rate(plan), thinnest_rate(plan)));
    keep_as_good();
    record_history();
    history_.rows.clear();
  }

  void set_pulse(const Pulse& pulse) override {
    pulse_ = pulse;
    inner_->set_pulse(pulse);
  }

  void advance() override {
    if (sweeps_ == 0 && !solve_inner(0, first_aim(), first_sweeps)) return;
    if (has_remainder() && samples_.starts().back() == 0) choose_samples();
    const MomentField before = inner_->moments();
    defer_collisions();
    ++steps_;
    const double closer = force_leads() ? sweep_reduction : 1;
    if (!solve_inner(wanted_reduction(), closer * later_accuracy * tolerance_, later_sweeps))
      return;

    const Moments after = inner_->moments();
    changes_.push_back(ChangeNorm(plan_, phase_, after, ranks()).difference(before, after));
    since_refinement_ += changes_.back();
    const double outer = remaining_error(changes_, changes_.size() < 8 ? 1 : 2,
                                         1 - 0.5 * damping_.share, tolerance_);
    error_ =
        inner_suffices()
            ? inner_error_
            : std::max(inner_error_, changes_.back() < 1e-3 * tolerance_ ? changes_.back() : outer);
    converged_ = error_ < tolerance_ && physical();
    if (converged_) balance_flows();
    if (!force_leads()) damping_.adjust(ranks(), before, good_moments_, changes_);
    if (finished()) look_at_result();
    record_history();
    record_probes(static_cast<double>(steps_), good_moments_);
  }

  [[nodiscard]] bool finished() const override {
    return converged_ || !failure_.empty() || out_of_steps();
  }
  [[nodiscard]] bool at_output_time() const override { return false; }
  [[nodiscard]] SolverProgress progress() const override {
    SolverProgress now = steady_progress();
    now.sweeps = inner_->sweeps();
    return now;
  }

  Fields fields() override { return fields_at(good_moments_, 0); }

  Summary summary() override {
    Summary summary = base_summary(good_flow());
    summary.cheap_iterations = sweeps_;
    summary.drift = imbalance();
    if (plan_.solve.corrected && plan_.scales.thickness > thick_domain && !inner_->corrects()) {
      summary.warnings.emplace_back(
          "the gas is dense, but the macroscopic correction failed, so convergence is slow and its "
          "error estimate less sure; check the result with a tenth of solve.tolerance");
    }
    return summary;
  }

  std::vector<DistributionSample> distributions() override {
    if (samples_.whole() || broken_ || plan_.output.distributions.empty())
      return SolverBase::distributions();
    std::vector<int> cells;
    for (const Vector& place : plan_.output.distributions)
      cells.push_back(space_.cell_of(nearest_point(space_, place)));
    const TappedCells taps(partition_, phase_.size(),
                           [&](int cell) { return std::ranges::count(cells, cell) > 0; });
    const SampledRows rows(taps.samples, partition_, taps.rows);
    inner_->sample(rows, sampled(deferred_), /*exact=*/true);
    return distributions_in(rows);
  }

  void start_from(const Fields& fields) override {
    if (!plan_.solve.anchored) return;  // the first guess is the answer
    inner_->start(moments_from(fields, partition_, phase_));
    keep_as_good();
  }

  void save(ArchiveWriter& archive) override {
    save_base(archive);
    if (needs_deferred()) archive.put_part("deferred", as_words(deferred_));
    archive.put_numbers("iteration", sweeps_, damping_.share, inner_error_);
    archive.put_numbers("next_advance", next_advance_);
    archive.put_numbers("since_refinement", since_refinement_);
    archive.put("changes", changes_);
    archive.put_part("last_change", damping_.last_change.numbers());
    inner_->save(archive);
  }

  void load(ArchiveReader& archive) override {
    if (!archive.lacks("samples"))
      make_room_for({space_, CellSamples::choices_in(archive.get("samples"))});
    load_base(archive);
    deferred_ = Distribution("deferred", f_.extent(0), f_.extent(1));
    if (needs_deferred()) load_rows(archive, "deferred", deferred_);
    archive.get_numbers("iteration", sweeps_, damping_.share, inner_error_);
    if (!archive.lacks("next_advance")) archive.get_numbers("next_advance", next_advance_);
    if (!archive.lacks("since_refinement"))
      archive.get_numbers("since_refinement", since_refinement_);
    changes_ = archive.get("changes");
    damping_.last_change = partition_.load(archive, "last_change");
    inner_->load(archive);
    keep_as_good();
    if (steps_ > 0) record_probes(static_cast<double>(steps_), good_moments_);
  }

 private:
  /// A converged run never iterates again, but may have to sweep for an f that it has not kept.
  [[nodiscard]] bool needs_deferred() const { return !converged_ || !samples_.whole(); }

  [[nodiscard]] std::vector<double> arrivals() const override {
    return samples_.whole() || broken_ ? SolverBase::arrivals() : inner_->arrivals();
  }

  /// Whether the case's operator is more than the model.
  [[nodiscard]] bool has_remainder() const { return leaves_remainder(plan_.collision.model); }

  /// Whether the inner problem is the whole one, and its own estimate can be trusted.
  [[nodiscard]] bool inner_suffices() const {
    return samples_.starts().back() == 0 && (inner_->corrects() || !plan_.solve.corrected);
  }

  /// Where sweeps cost more than Q does, the first guess need be no better than the model is.
  [[nodiscard]] double first_aim() const {
    const double of_model = samples_.whole() ? 0 : model_error / (1 + plan_.scales.thickness);
    return std::max(first_accuracy * tolerance_, has_remainder() ? of_model : 0);
  }

  /// Nor need they then gain much more than the iterations do.
  [[nodiscard]] double wanted_reduction() const {
    if (inner_suffices()) return 0;
    const std::size_t n = changes_.size();
    if (samples_.whole() || n < 2) return sweep_reduction;
    return std::clamp(changes_[n - 1] / changes_[n - 2], sweep_reduction, least_reduction);
  }

  /// The ranks even out their sweeps before any row is made.
  void make_room_for(const CellSamples& samples) {
    const std::optional<Subdomains> old = partition_.rebalance(sweep_costs(space_, &samples));
    if (!old) return;
    inner_->lay_out(*old);
    partition_.follow(*old, good_moments_);
  }

  /// From the model's flow.
  void choose_samples() {
    CellSamples chosen =
        collision_points(plan_, partition_, phase_, *collisions_, inner_->moments());
    make_room_for(chosen);
    keep_at(std::move(chosen));
    deferred_ = Distribution("deferred", f_.extent(0), f_.extent(1));
    inner_->sample(sampled(f_), sampled(deferred_), /*exact=*/false);
  }

  void keep_as_good() {
    good_moments_ = inner_->moments();
    good_faces_ = inner_->faces();
  }

  [[nodiscard]] bool physical() const {
    return could_exist(plan_, partition_, phase_, inner_->moments());
  }

  /// If the sweeps break down or get nowhere, they start again with less acceleration.
  bool solve_inner(double reduction, double enough, int most, bool may_round = true) {
    while (true) {
      const ModelSolver::Outcome outcome = inner_->solve(
          sampled(f_), sampled(deferred_),
          {reduction, enough, most, samples_.whole() || !may_round ? 0 : inner_error_});
      sweeps_ += outcome.sweeps;
      const double earlier = std::exchange(inner_error_, outcome.error);
      if (std::isfinite(outcome.error)) {
        const bool stuck =
            outcome.sweeps == most && outcome.error > std::max(0.1, earlier) && steps_ > 2;
        if (stuck) inner_->retreat();
        if (!stuck && outcome.error < settled_change && steps_ >= next_advance_ && inner_->regain())
          next_advance_ = 2 * steps_ + 4;
        if (physical()) keep_as_good();
        return true;
      }
      if (!inner_->retreat()) return fail_with_nan();
      inner_->start(good_moments_);
      Kokkos::deep_copy(deferred_, 0);
    }
  }

  bool fail_with_nan() {
    broken_ = true;
    failure_ = fmt::format(
        "a NaN in {} in iteration {}; the results hold the last good state. Raise "
        "velocity_grid.modes, or try `solve.method: strang`",
        place_text(space_, first_nan(phase_, inner_->all_moments())), steps_);
    return false;
  }

  void defer_collisions() {
    if (samples_.starts().back() == 0 || (collisions_->model() == Operator::none && !force_.acts()))
      return;
    const auto defer = [&](const double* f, const PointRate& rate, double* deferred) {
      const int nodes = phase_.size();
      if (!rate.exists()) {
        std::fill_n(deferred, nodes, 0.0);
        return;
      }
      PointMoments m(phase_.components());
      phase_.take_moments(f, m.data());
      inner_->keep_unmodelled(m, force_, rate);
      for (int v = 0; v < nodes; ++v) rate.q[v] -= deferred[v];
      force_.soften(rate.maxwellians, rate.q, rate.scratch);
      for (int v = 0; v < nodes; ++v) deferred[v] += damping_.share * rate.q[v];
    };
    std::optional<FlowSignal> signal;
    if (collisions_->model() == Operator::boltzmann)
      signal = flow_signal(partition_, samples_, collisions_->signals(f_, plan_.scales.horizon));
    const ErrorBudget budget =
        iteration_budget(plan_, {steps_, changes_, since_refinement_}, signal);
    evaluate_together(ranks(), phase_, *collisions_, budget, {f_, records_, deferred_}, defer,
                      pulse_);
    if (budget.refinement == Refinement::keep) since_refinement_ = 0;
  }

  /// Then changes die away slowly, rising and falling. Damping would only slow them more, and
  /// the sweeps must not leave errors that would hide their rate.
  [[nodiscard]] bool force_leads() const { return least_model_rate(plan_) > thinnest_rate(plan_); }

  [[nodiscard]] bool balanced() const {
    return !(needed_balance(plan_, loads(good_flow()), imbalance()) < 1);
  }

  /// Uncorrected sweeps gain only a factor of about two each, so dear ones are helped along.
  bool cancel_net_flow() {
    NetFlowSecant secant(escaping_mass_flow(space_.mesh, loads(good_flow())));
    for (int round = 0; round < secant_states && !(inner_error_ < tolerance_ && balanced());
         ++round) {
      const std::vector<double> state(inner_->state().begin(), inner_->state().end());
      secant.restart();
      std::optional<double> added = 0.0;
      for (int sweep = 0; sweep < secant_sweeps && added; ++sweep) {
        inner_->set_state(state, 1 + *added);
        if (!solve_inner(0, 0, 1, /*may_round=*/false)) return false;
        added = balanced() ? std::nullopt : secant.next(*added, net_mass_flow(loads(good_flow())));
      }
    }
    return inner_error_ < tolerance_ ||
           solve_inner(0, tolerance_, later_sweeps, /*may_round=*/false);
  }

  void balance_flows() {
    if (!samples_.whole() && !inner_->corrects() && !cancel_net_flow()) return;
    for (int round = 0; round < 8; ++round) {
      const double needed = needed_balance(plan_, loads(good_flow()), imbalance());
      if (!(needed < 1) || !solve_inner(std::max(0.5 * needed, 1e-3), 0, later_sweeps)) return;
    }
  }

  /// The net flow out of the domain, over what molecules carry to its boundaries one way.
  [[nodiscard]] Drift imbalance() const {
    const Totals held = totals_of(partition_, phase_, good_moments_);
    const Totals pushed = push_of(force_.acceleration(), held);
    return drift_of(outflow_of(space_, phase_, good_faces_) - pushed, held / plan_.scales.horizon);
  }

  [[nodiscard]] Flow good_flow() const { return {.moments = good_moments_, .faces = good_faces_}; }

  void look_at_result() { watch_.look(f_, good_moments_, 0); }

  void record_history() { add_to_history(static_cast<double>(steps_), good_flow()); }

  double tolerance_;
  Force force_;
  Pulse pulse_;
  Distribution deferred_;
  std::unique_ptr<ModelSolver> inner_;
  MomentField good_moments_, good_faces_;
  std::vector<double> changes_;
  std::int64_t sweeps_ = 0;
  std::int64_t next_advance_ = 0;  ///< the iteration from which a retreat may be undone
  Damping damping_;
  double inner_error_ = 1;
  double since_refinement_ = 1;  ///< as in Iterations
};

}  // namespace

std::unique_ptr<Solver> make_steady_solver(const Plan& plan, const Communicator& ranks) {
  return std::make_unique<SteadySolver>(plan, ranks);
}

}  // namespace rarefy
