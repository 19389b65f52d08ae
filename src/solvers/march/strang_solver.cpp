#include "solvers/march/strang_solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "base/parallel/for_each.hpp"
#include "base/parallel/reduce.hpp"
#include "physics/force/force.hpp"
#include "setup/initial/from_result.hpp"
#include "setup/initial/initial.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/common/solver_base.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/diagnostics/fields.hpp"
#include "solvers/diagnostics/totals.hpp"
#include "solvers/march/cell_checks.hpp"
#include "solvers/march/face_record.hpp"
#include "solvers/march/step_control.hpp"
#include "solvers/march/transport.hpp"

namespace rarefy {
namespace {

/// Above this ratio of densities, ripples from the dense gas would outweigh the thin.
constexpr double ripple_density_ratio = 100;
/// What transport costs a cell in one step, counted in directions of the collision operator.
constexpr double transport_cost = 20;
/// The watch looks, and the ranks are balanced, once in this many steps.
constexpr int upkeep_period = 4;

/// Marches in time: half a step of transport, a whole step of collisions, half a step of transport.
class StrangSolver final : public SolverBase {
 public:
  StrangSolver(const Plan& plan, const Communicator& ranks)
      : SolverBase(plan, ranks),
        force_(phase_, plan.acceleration),
        control_(plan_, space_.mesh, phase_.swiftest_grid()),
        face_record_(partition_, phase_, boundaries_, trapezoidal()) {
    lay_out();
    for_each_or_throw("march::initial", partition_.points(), [&](int row) {
      const int cell = partition_.first_point() + row;
      for (const InitialPart& part : initial_parts(plan.initial, space_.mesh, cell)) {
        add_initial_part(phase_, part, &f_(row, 0));
      }
    });
    begin();
  }

  void advance() override {
    const double target = next_stop(), span = target - time_, longest = control_.allowed();
    const double count = std::max(1.0, std::ceil(span / longest - 1e-9));
    const double dt = std::isfinite(span) ? span / count : longest;

    face_record_.begin_step();
    fly(time_, dt / 2, false);
    collide(dt);
    fly(time_ + dt / 2, dt / 2, true);
    if (!measure()) return;

    ++steps_;
    last_step_ = dt;
    time_ = count == 1 ? target : time_ + dt;
    face_record_.end_step();
    if (trapezoidal()) face_record_.instants = {face_record_.instants[1], instant_faces()};
    if (steps_ % upkeep_period == 0 || finished()) upkeep(dt);
    if (plan_.solve.steady) judge_steadiness();
    record_history();
  }

  [[nodiscard]] bool finished() const override {
    return !failure_.empty() ||
           (plan_.solve.steady ? converged_ || out_of_steps() : time_ >= plan_.solve.end_time);
  }

  [[nodiscard]] bool at_output_time() const override {
    const double every = plan_.output.every;
    return steps_ == 0 ||
           (std::isfinite(every) && std::abs(std::remainder(time_, every)) < 1e-9 * every);
  }

  [[nodiscard]] SolverProgress progress() const override {
    SolverProgress now{.steps = steps_, .fraction = time_ / plan_.solve.end_time};
    if (plan_.solve.steady) now = steady_progress();
    now.time = time_;
    return now;
  }

  Fields fields() override { return fields_at(moments_, time_); }

  Summary summary() override {
    if (!plan_.solve.steady) converged_ = time_ >= plan_.solve.end_time;
    Summary summary = base_summary({.moments = moments_, .faces = face_moments()});
    summary.time = time_;
    for (const std::string& warning : control_.warnings()) summary.warnings.push_back(warning);
    const Totals now = totals_of(partition_, phase_, moments_);
    const Totals left = outflow_of(space_, phase_, face_record_.crossed());
    summary.drift =
        drift_of(now + left - start_ - summed(pushed_), now.mass > start_.mass ? now : start_);
    return summary;
  }

  void start_from(const Fields& fields) override {
    const MomentField moments = moments_from(fields, partition_, phase_);
    const PointMoments wanted = integral_of(partition_, phase_, moments_);
    const PointMoments given = integral_of(partition_, phase_, moments);
    for (std::size_t i = 0; i < moments.size() && plan_.solve.steady; ++i) {
      const int first = phase_.owner(static_cast<int>(i % phase_.components())).first;
      for (double& value : moments[i])
        value *= given[first][0] > 0 ? wanted[first][0] / given[first][0] : 1;
    }
    set_from(moments);
    begin();
  }

  void set_f(std::span<const double> f) override {
    const Totals before = totals_of(partition_, phase_, moments_);
    if (!replace_f(f)) return;
    largest_ = 0;
    if (steps_ == 0) {
      begin();
    } else if (measure()) {
      start_ = start_ + totals_of(partition_, phase_, moments_) - before;  // which is no drift
      if (trapezoidal()) face_record_.instants[1] = instant_faces();
      if (plan_.solve.steady) {
        earlier_ = partition_.join(moments_);
        changes_.clear();
        error_ = 1;
        converged_ = false;
      }
    }
  }

  void save(ArchiveWriter& archive) override {
    save_base(archive);
    archive.put_numbers("clock", time_, last_step_, largest_);
    start_.visit([&](auto... totals) { archive.put_numbers("start", totals...); });
    summed(pushed_).visit([&](auto... totals) { archive.put_numbers("pushed", totals...); });
    archive.put("earlier", earlier_.numbers());
    archive.put("changes", changes_);
    control_.save(archive);
    face_record_.save(archive);
  }

  void load(ArchiveReader& archive) override {
    load_base(archive);
    archive.get_numbers("clock", time_, last_step_, largest_);
    start_.visit([&](auto&... totals) { archive.get_numbers("start", totals...); });
    if (ranks().rank() == 0)  // it is a sum over the ranks
      pushed_.visit([&](auto&... totals) { archive.get_numbers("pushed", totals...); });
    earlier_ = load_moments(archive, "earlier");
    changes_ = archive.get("changes");
    control_.load(archive);
    face_record_.load(archive);
    measure();
    record_probes(time_, moments_);
  }

 private:
  [[nodiscard]] bool trapezoidal() const { return plan_.solve.splitting == Splitting::trapezoidal; }

  /// Those of the last face_moments().
  [[nodiscard]] std::vector<double> arrivals() const override {
    std::vector<double> all;
    for (int b = space_.boundary_points(); b < phase_.points_in(faces_); ++b) {
      for (int s = 0; s < phase_.species(); ++s)
        all.push_back(phase_.at(faces_, b)[phase_[s].first][0]);
    }
    return all;
  }

  void lay_out() {
    transports_.clear();
    for (int s = 0; s < phase_.species(); ++s) {
      transports_.emplace_back(space_.mesh, partition_.subdomains(), phase_, s, boundaries_[s],
                               TransportSettings{.local_steps = trapezoidal(),
                                                 .guarded_walls = trapezoidal(),
                                                 .acceleration = plan_.acceleration});
    }
    moments_ = MomentField(std::size_t{1} * partition_.points() * phase_.components());
  }

  void begin() {
    measure();
    if (trapezoidal()) face_record_.instants.fill(instant_faces());
    if (plan_.solve.steady) earlier_ = partition_.join(moments_);
    start_ = totals_of(partition_, phase_, moments_);
    history_.rows.clear();
    record_history();
    if (plan_.solve.steady) failure_ = plan_.solve.never_steady;
  }

  [[nodiscard]] double next_stop() const {
    const double end = plan_.solve.end_time, every = plan_.output.every;
    if (!std::isfinite(every)) return end;
    const double next = (std::floor(time_ / every + 1e-9) + 1) * every;
    return next < end - 1e-9 * every ? next : end;
  }

  void fly(double time, double dt, bool reversed) {
    share_heat();
    for (Transport& one : transports_) one.advance(f_, time, dt, reversed, face_record_.crossing());
  }

  /// The species fly one after another, so the heat that an adiabatic wall passes between them is
  /// settled beforehand, from the cell beside it.
  void share_heat() {
    for (int row = 0; row < partition_.boundary_points() && phase_.species() > 1; ++row) {
      const int b = partition_.first_boundary() + row;
      std::array<const double*, max_species> parts{};
      for (int s = 0; s < phase_.species(); ++s)
        parts[s] = &f_(space_.face_of(b).cell - partition_.first_point(), phase_[s].offset());
      const auto heats = shared_heats(boundaries_, b, parts);
      for (int s = 0; s < phase_.species(); ++s) transports_[s].set_heat(b, heats[s]);
    }
  }

  /// The body force acts on either side of the collisions, for half the step each.
  void collide(double dt) {
    // How long errors have had to build up. It must not depend on `end_time`, which a resumed run
    // may extend.
    const double horizon = time_ + 16 * dt;
    if (largest_ == 0 && collisions_->adaptive()) {  // no earlier step has left a signal
      largest_ = std::ranges::max(collisions_->signals(f_, horizon));
      take_largest(ranks(), largest_);
    }
    if (force_.acts()) count_push(dt);
    force_.kick(f_, dt / 2);
    std::vector<RelaxationOutcome> outcomes;
    if (collisions_->model() != Operator::none) {
      const bool boltzmann = collisions_->model() == Operator::boltzmann;
      outcomes = collisions_->relax(
          f_, records_,
          {.dt = dt,
           .splitting = plan_.solve.splitting,
           .horizon = horizon,
           .largest = largest_,
           .number = steps_,
           .first_point = partition_.first_point(),
           .gate_above = boltzmann ? gate_above_ : unbounded,
           .lazy = !plan_.solve.steady,
           .wall_distances =
               std::span(wall_distances_).subspan(partition_.first_point(), partition_.points())});
      largest_ = std::ranges::max(outcomes, {}, &RelaxationOutcome::signal).signal;
      if (std::ranges::any_of(outcomes, &RelaxationOutcome::gated)) watch_.note_gated_ripples();
    }
    control_.observe(partition_, outcomes, dt);
    force_.kick(f_, dt / 2);
  }

  /// Books what the force is about to add.
  void count_push(double dt) {
    const MomentField held_moments = own_moments();
    const Vector& a = force_.acceleration();
    for (int row = 0; row < partition_.points(); ++row) {
      const Fluxes held = phase_.fluxes(phase_.at(held_moments, row));
      const double volume = space_.volume(partition_.first_point() + row);
      for (int i = 0; i < 3; ++i) pushed_.momentum[i] += volume * held.density * a[i] * dt;
      pushed_.energy += volume * dt * (dot(a, held.momentum) + 0.5 * dt * held.density * dot(a, a));
    }
  }

  /// Takes the moments of every cell. If one is impossible, the old ones stay, and the run ends.
  bool measure() {
    MomentField trial = own_moments();
    const auto flaw_in = [&](int row) {
      return flaw_of(phase_, phase_.at(trial, row), trace_share * plan_.scales.density);
    };
    int bad = 0;
    while (bad < partition_.points() && flaw_in(bad) == nullptr) ++bad;
    const bool flawed = bad < partition_.points();
    const Range present = densities_present(phase_, space_.mesh, trial);
    double densest = present.to, minus_thinnest = -present.from;
    bool impossible = flawed;
    take_largest(ranks(), largest_, impossible, densest, minus_thinnest);
    if (!impossible) {
      // One box for all fills with ripples whatever the gas; a local box has only its own gas's.
      const double dense = -minus_thinnest * ripple_density_ratio;
      gate_above_ = plan_.collision.boxes.local ? dense : densest > dense ? 0 : unbounded;
      moments_ = std::move(trial);
      return true;
    }
    const int point = partition_.first_point() + bad;
    broken_ = true;
    failure_ = ranks().first_text(
        !flawed ? ""
                : fmt::format("{} in {} in step {}; the results hold the last good state, at time "
                              "{:.6g}. Raise velocity_grid.modes, or lower solve.time_step",
                              flaw_in(bad), place_text(space_, point), steps_ + 1, time_));
    return false;
  }

  void upkeep(double dt) {
    watch_.look(f_, moments_, space_.mesh.dimensions() > 0 && !trapezoidal() ? dt : 0);
    watch_.look_for_shocks(space_.mesh, partition_.first_point(), moments_);
    if (rebalance(upkeep_period * transport_cost)) {
      lay_out();
      measure();
    }
  }

  /// Compares the flow with itself a crossing time before, in whole periods of the checks.
  void judge_steadiness() {
    const SolvePlan& solve = plan_.solve;
    const double crossing = space_.mesh.dimensions() > 0 ? plan_.scales.horizon : 0;
    const auto periods = static_cast<std::int64_t>(crossing / (solve.time_step * check_period));
    if (steps_ % ((periods + 1) * check_period) != 0) return;
    MomentField now = partition_.join(moments_);
    changes_.push_back(ChangeNorm(plan_, phase_, now).difference(now, earlier_));
    earlier_ = std::move(now);
    error_ = remaining_error(changes_, std::max<std::size_t>(2, changes_.size() / 8), 0.3,
                             solve.tolerance);
    converged_ = error_ < solve.tolerance;
  }

  /// Collective. Each rank holds a share of these sums.
  [[nodiscard]] Totals summed(Totals share) const {
    share.visit([&](auto&... totals) { take_sums(ranks(), totals...); });
    return share;
  }

  /// Collective. Of the face distributions as they are now.
  MomentField instant_faces() {
    share_heat();
    return face_record_.measured([&](const MomentField& faces) {
      for (Transport& one : transports_) one.measure(f_, time_, faces);
    });
  }

  /// Collective. A steady flow's mean over the last step balances exactly. So does any flow's,
  /// while the flux at an instant errs by some percent once molecules cross a wall's cells in a
  /// step. So after a trapezoidal step the instants give only the change since its middle.
  const MomentField& face_moments() {
    if (broken_) return faces_;
    if (steps_ == 0 || !(plan_.solve.steady || trapezoidal())) {
      faces_ = instant_faces();
    } else if (plan_.solve.steady) {
      faces_ = face_record_.mean(last_step_);
    } else {
      faces_ = face_record_.at_end(last_step_, collisions_->model() != Operator::none);
    }
    set_time(boundaries_, time_);
    return faces_;
  }

  void record_history() {
    record_probes(time_, moments_);
    if (!history_due()) return;
    add_to_history(time_, {.moments = moments_, .faces = face_moments()});
  }

  const std::vector<double> wall_distances_ = wall_distances(space_.mesh);
  Force force_;
  StepControl control_;
  std::deque<Transport> transports_;  ///< one for each species, which takes its own sub-steps
  MomentField moments_;               ///< of this rank's cells
  FaceRecord face_record_;
  MomentField faces_;  ///< the last good face_moments()
  double time_ = 0, last_step_ = 0, largest_ = 0;
  double gate_above_ = unbounded;
  Totals start_, pushed_;
  MomentField earlier_;  ///< marching to a steady state: at the last comparison
  std::vector<double> changes_;
};

}  // namespace

std::unique_ptr<Solver> make_strang_solver(const Plan& plan, const Communicator& ranks) {
  return std::make_unique<StrangSolver>(plan, ranks);
}

}  // namespace rarefy
