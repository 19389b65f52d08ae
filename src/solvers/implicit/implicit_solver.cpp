#include "solvers/implicit/implicit_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "base/core/errors.hpp"
#include "base/parallel/for_each.hpp"
#include "setup/initial/beyond.hpp"
#include "setup/initial/from_result.hpp"
#include "setup/initial/initial.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/common/solver_base.hpp"
#include "solvers/implicit/stages.hpp"
#include "solvers/implicit/step_norm.hpp"

namespace rarefy {
namespace {

/// Lasting errors may add up to this share of the tolerance while the time grows e-fold; but no
/// step is held to less than `least_share` of the tolerance.
constexpr double lasting_share = 0.05, least_share = 1.5e-3;
/// The share of a step's allowed error that the sweeps may leave in a stage.
constexpr double stage_share = 0.3;
/// The most sweeps in a stage, and how many more it gets where no shorter step can be tried.
constexpr int stage_sweeps = 25, further_sweeps = 200;
/// With fewer collisions than this in a stage, sweeps converge as quickly without the correction.
constexpr double corrected_collisions = 0.5;
/// Revising the remainder should move a step by the tolerance in the mean, which bounds the error
/// in the viscosity. Single points, as in a Knudsen layer, may move this many times as far.
constexpr double revision_peak = 5;
/// A stage starts from a close guess, and so can get this much nearer to rounding than a steady
/// run.
constexpr double rounding_gain = 10;
/// A step is taken again if it moves by this many of the accuracy's errors, at most so many times.
constexpr double retaken_errors = 2;
constexpr int most_retakes = 6;

/// The plan as the stages see it. Its scales come from the initial state alone, since the planner's
/// forecast depends on the end time.
Plan stage_plan_of(Plan plan, const CollisionModel& collisions) {
  FlowScales& scales = plan.scales;
  scales = {.shortest_time = unbounded};
  for (const InitialRegion& region : plan.initial) {
    for (const Stream& stream : region.streams) {
      const Parcel state = parcel_of(stream.mean, plan.gas);
      scales.density = std::max(scales.density, state.density);
      scales.hottest = std::max(scales.hottest, std::sqrt(state.theta));
      scales.shortest_time = std::min(scales.shortest_time, 1 / collisions.stress_rate(state));
    }
  }
  scales.shortest_path = scales.hottest * scales.shortest_time;
  for (const int a : plan.geometry.varying) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    scales.horizon = std::max(scales.horizon, (edges.back() - edges.front()) / scales.hottest);
  }
  return plan;
}

/// Marches in time by implicit Runge-Kutta steps, each stage of which is a steady problem. Steps
/// may be any number of collision and flight times long, so their error alone limits them.
class ImplicitSolver final : public SolverBase {
 public:
  ImplicitSolver(const Plan& plan, const Communicator& ranks)
      : SolverBase(plan, ranks),
        stage_plan_(stage_plan_of(plan, *collisions_)),
        force_(phase_, plan.acceleration),
        model_(make_model_solver(stage_plan_, partition_, phase_, boundaries_, *collisions_)),
        clock_(plan_, std::min(stage_plan_.scales.shortest_time, stage_plan_.scales.horizon)),
        remainder_(space_, partition_, phase_, *collisions_, records_, force_, *model_),
        stages_(
            partition_, f_, *model_, remainder_,
            [this](const Distribution& source, double time) { return solve_stage(source, time); },
            [this] { return gain(); }) {
    const std::vector<const GasState*> vessels = vessel_states(space_.mesh);
    for_each_or_throw("implicit::initial", partition_.points(), [&](int row) {
      const int cell = space_.cell_of(partition_.first_point() + row);
      if (vessels[cell] != nullptr) {
        const Stream beyond{.mean = *vessels[cell]};
        add_initial_part(phase_, {&beyond, 1}, &f_(row, 0));
        return;
      }
      for (const InitialPart& part : initial_parts(plan.initial, space_.mesh, cell)) {
        add_initial_part(phase_, part, &f_(row, 0));
      }
    });
    begin();
  }

  void set_pulse(const Pulse& pulse) override { model_->set_pulse(pulse); }

  void advance() override try {
    if (steps_ == 0) remainder_.begin(f_, clock_.next());
    while (true) {
      const Step step = clock_.next();
      const double error = attempt(step), excess = error / plan_.solve.tolerance;
      if (clock_.fixed() ? std::isfinite(error) : excess <= 1) {
        clock_.accept(step, excess);
        return conclude(step);
      }
      if (!clock_.reject(step, excess)) return fail();
    }
  } catch (const Interrupted&) {
    stages_.return_to_start();
    throw;
  }

  [[nodiscard]] bool finished() const override { return !failure_.empty() || clock_.at_end(); }
  [[nodiscard]] bool at_output_time() const override { return clock_.at_output_time(); }
  [[nodiscard]] SolverProgress progress() const override {
    return {.steps = steps_, .time = clock_.time(), .fraction = clock_.fraction()};
  }

  Fields fields() override { return fields_at(partition_.own_part(moments_), clock_.time()); }

  Summary summary() override {
    converged_ = clock_.at_end();
    Summary summary = base_summary({.moments = partition_.own_part(moments_), .faces = faces_});
    summary.time = clock_.time();
    summary.cheap_iterations = sweeps_;
    const Totals now = totals_of(space_, phase_, moments_);
    const Totals start = totals_of(space_, phase_, initial_);
    summary.drift = drift_of(now - start - gained_, now.mass > start.mass ? now : start);
    const double error = std::max(shown_error_, last_error_);
    if (clock_.fixed() && error > plan_.accuracy.error) {
      summary.warnings.push_back(fmt::format(
          "the time step is too long: the estimated error of one step is {:.2g}% of the flow's "
          "signal; lower solve.time_step, or remove it",
          100 * error));
    }
    return summary;
  }

  void start_from(const Fields& fields) override {
    set_from(moments_from(fields, partition_, phase_));
    begin();
  }

  void set_f(std::span<const double> f) override {
    if (steps_ > 0) {
      throw InputError(
          "f can be set only before the first implicit step, since each step builds on the last "
          "one's stages; use `solve.method: strang`");
    }
    if (replace_f(f)) begin();
  }

  void save(ArchiveWriter& archive) override {
    save_base(archive);
    archive.put_numbers("stepping", sweeps_, last_error_, shown_error_, spread_);
    archive.put("initial", initial_.numbers());
    gained_.visit([&](auto... totals) { archive.put_numbers("gained", totals...); });
    clock_.save(archive);
    model_->save(archive);
    remainder_.save(archive);
    stages_.save(archive);
  }

  void load(ArchiveReader& archive) override {
    load_base(archive);
    archive.get_numbers("stepping", sweeps_, last_error_, shown_error_, spread_);
    initial_ = load_moments(archive, "initial");
    gained_.visit([&](auto&... totals) { archive.get_numbers("gained", totals...); });
    clock_.load(archive);
    model_->hold_mass_of(initial_);
    if (steps_ > 0) pose_stages(clock_.last_length());
    model_->load(archive);
    remainder_.load(archive);
    stages_.load(archive);
    keep_flow();
    record_probes(clock_.time(), moments_);
  }

 private:
  void begin() {
    initial_ = partition_.join(own_moments());
    model_->hold_mass_of(initial_);
    model_->start(partition_.own_part(initial_));
    stages_.mark_start();
    keep_flow();
    history_.rows.clear();
    record_history();
  }

  void pose_stages(double dt) {
    FlowScales& scales = stage_plan_.scales;
    const double collisions = Tableau::diagonal * dt / scales.shortest_time;
    // In a stage, as in a steady domain this thick, errors build up over that many collisions.
    scales.thickness =
        std::min(scales.horizon / scales.shortest_time, std::sqrt(diffusion_ratio * collisions));
    model_->set_inertia(1 / (Tableau::diagonal * dt), collisions > corrected_collisions);
  }

  /// Takes a step, and returns the error to hold to the tolerance: infinite if it broke down.
  double attempt(const Step& step) {
    pose_stages(step.length);
    const double share = std::max(lasting_share * step.length / step.to, least_share);
    const double allowed = std::min(1.0, share / spread_) * plan_.solve.tolerance;
    // Fixed steps can be far better than the tolerance, and then the sweeps keep up with them.
    const double wanted =
        clock_.fixed() ? std::clamp(last_error_, least_share * allowed, allowed) : allowed;
    enough_ = stage_share * wanted / (steps_ == 0 ? starting_amplification : 1);
    stage_plan_.solve.tolerance = rounding_gain * enough_;
    acceptable_ = stage_share * allowed;
    revision_.reset();
    for (int retakes = 0; retakes <= most_retakes && stages_.take(step); ++retakes) {
      // With the initial state in the signal, a flow that dies away gets ever longer steps.
      const StepNorm norm(stage_plan_, phase_, space_, plan_.solve.tolerance,
                          {model_->all_moments(), model_->faces(), moments_, initial_});
      const MomentField predicted = model_->all_moments(), rougher = stages_.rougher_result(step);
      last_error_ = norm.largest(predicted, rougher);
      // A sudden start has no smooth solution to converge to, so only what lasts counts there.
      const double error =
          std::max(steps_ > 0 ? last_error_ : 0, norm.lasting(predicted, rougher) / share);
      if (const double change = norm.largest(moments_, predicted); change > 0) {
        spread_ = std::clamp(norm.lasting(moments_, predicted) / change, least_share, 1.0);
      }
      const bool revised =
          clock_.fixed() || (error <= plan_.solve.tolerance && remainder_.due(step));
      if (!revised || !remainder_.exists()) return error;

      remainder_.revise(f_, step);
      revision_ = unbounded;
      if (!stages_.retake_last(step)) break;
      revision_ = std::max(norm.mean(predicted, model_->all_moments()),
                           norm.largest(predicted, model_->all_moments()) / revision_peak);
      if (*revision_ < retaken_errors * plan_.accuracy.error) return error;
    }
    if (revision_) remainder_.level();
    return unbounded;
  }

  bool solve_stage(const Distribution& source, double time) {
    set_time(boundaries_, time);
    const auto sweep = [&](double aim, int most) {
      const ModelSolver::Outcome outcome =
          model_->solve(sampled(f_), sampled(source), {.enough = aim, .most = most});
      sweeps_ += outcome.sweeps;
      return outcome.error;
    };
    const double error = sweep(enough_, stage_sweeps);
    if (error <= acceptable_) return true;
    return clock_.fixed() && std::isfinite(error) &&
           sweep(acceptable_, further_sweeps) <= acceptable_;
  }

  [[nodiscard]] Totals gain() const {
    return push_of(force_.acceleration(), totals_of(partition_, phase_, model_->moments())) -
           outflow_of(space_, phase_, model_->faces());
  }

  void conclude(const Step& step) {
    ++steps_;
    if (at_output_time()) shown_error_ = std::max(shown_error_, last_error_);
    if (revision_) remainder_.settle(step, *revision_ / plan_.solve.tolerance);
    gained_ = gained_ + stages_.accept(step);
    keep_flow();
    watch_.look(f_, partition_.own_part(moments_), 0);
    record_history();
  }

  void keep_flow() {
    moments_ = model_->all_moments();
    faces_ = model_->faces();
    set_time(boundaries_, clock_.time());
  }

  void fail() {
    broken_ = true;
    set_time(boundaries_, clock_.time());
    failure_ = fmt::format(
        "the implicit step {} does not converge; the results hold the last good state, at time "
        "{:.6g}. {}, or use `solve.method: strang`",
        steps_ + 1, clock_.time(),
        clock_.fixed() ? "Lower solve.time_step" : "Raise velocity_grid.modes");
  }

  void record_history() {
    record_probes(clock_.time(), moments_);
    if (!history_due()) return;
    add_to_history(clock_.time(), {.moments = partition_.own_part(moments_), .faces = faces_});
  }

  Plan stage_plan_;  ///< its thickness and tolerance are those of the step in hand
  Force force_;
  std::unique_ptr<ModelSolver> model_;
  Clock clock_;
  Remainder remainder_;
  Stages stages_;
  MomentField initial_, moments_, faces_;  ///< the last two after the last step
  Totals gained_;                          ///< from the boundaries and the force
  std::optional<double> revision_;  ///< how far revising the remainder moved the step in hand
  std::int64_t sweeps_ = 0;
  double enough_ = 0, acceptable_ = 0;  ///< a stage's error: the aim, and the limit
  double last_error_ = 0;
  /// The lasting part of a step's change, over the largest. The sweeps' errors have about the same.
  double spread_ = 1;
  double shown_error_ = 0;  ///< the largest of any step to an output time
};

}  // namespace

std::unique_ptr<Solver> make_implicit_solver(const Plan& plan, const Communicator& ranks) {
  return std::make_unique<ImplicitSolver>(plan, ranks);
}

}  // namespace rarefy
