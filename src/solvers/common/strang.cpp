#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "physics/collision/relaxation.hpp"
#include "solvers/common/common.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/diagnostics/figures.hpp"
#include "solvers/diagnostics/history.hpp"
#include "solvers/diagnostics/initial.hpp"
#include "solvers/march/force.hpp"
#include "solvers/march/transport.hpp"

namespace rarefy {
namespace {

/// Each cell checks its directions by doubling once in this many steps.
constexpr int check_period = 64;
/// The watch looks, and the ranks are balanced, once in this many.
constexpr int upkeep_period = 4;
/// The history thins out to stay below about twice this many rows.
constexpr std::int64_t history_rows = 1000;

/// Marches in time: half a step of transport, a whole step of collisions, half a step of transport.
class StrangSolver final : public SolverBase {
 public:
  StrangSolver(const Case& planned, const Communicator& ranks)
      : SolverBase(planned, ranks),
        force_(domain_.grid, planned.acceleration),
        crossed_(domain_.boundaries.size()),
        last_crossed_(crossed_) {
    lay_out();
    for (int row = 0; row < domain_.own_points(); ++row) {
      for (const InitialPart& part : initial_parts(domain_, domain_.slabs.begin() + row)) {
        add_initial_part(domain_, part, &f_(row, 0));
      }
    }
    begin();
  }

  void advance() override {
    const double target = next_stop(), span = target - time_, longest = *solve().time_step;
    const double count = std::max(1.0, std::ceil(span / longest - 1e-9));
    const double dt = std::isfinite(span) ? span / count : longest;

    std::fill(last_crossed_.begin(), last_crossed_.end(), MomentVector{});
    transport_->advance(f_, time_, dt / 2, false, last_crossed_);
    collide(dt);
    transport_->advance(f_, time_ + dt / 2, dt / 2, true, last_crossed_);
    if (!measure()) return;

    ++steps_;
    last_step_ = dt;
    time_ = count == 1 ? target : time_ + dt;
    settle_accounts();
    if (steps_ % upkeep_period == 0 || finished()) upkeep(dt);
    if (solve().steady) judge_steadiness();
    record_history();
  }

  [[nodiscard]] bool finished() const override {
    return !failure_.empty() ||
           (solve().steady ? converged_ || out_of_steps() : time_ >= *solve().end_time);
  }

  [[nodiscard]] bool at_output_time() const override {
    const std::optional<double>& every = domain_.problem.output.every;
    return steps_ == 0 || (every && std::abs(std::remainder(time_, *every)) < 1e-9 * *every);
  }

  [[nodiscard]] SolverProgress progress() const override {
    SolverProgress now = solve().steady ? steady_progress()
                                        : SolverProgress{steps_, 0, time_ / *solve().end_time, {}};
    now.time = time_;
    return now;
  }

  Fields fields() override { return fields_of(domain_, domain_.join(moments_), levels(), time_); }

  Summary summary() override {
    if (!solve().steady) converged_ = time_ >= *solve().end_time;
    const std::vector<MomentVector> moments = domain_.join(moments_);
    Summary summary = base_summary(moments, face_moments());
    summary.time = time_;
    const Totals now = totals_of(domain_.basis, total_of(domain_, moments));
    const Totals left = outflow_of(domain_, summed(crossed_));
    Totals change = pushed_;
    domain_.ranks.sum(change);
    for (std::size_t i = 0; i < change.size(); ++i)
      change[i] = now[i] + left[i] - start_[i] - change[i];
    summary.drift = drift_of(change, now[0] > start_[0] ? now : start_);
    return summary;
  }

  void start_from(const Fields& fields) override {
    const std::vector<MomentVector> moments = moments_from(domain_, fields);
    const double scale = solve().steady ? start_[0] / total_of(domain_, moments)[0] : 1;
    for (int row = 0; row < domain_.own_points(); ++row) {
      MomentVector m = moments[domain_.first_point() + row];
      for (double& value : m) value *= scale;
      set_from_moments(domain_, m, &f_(row, 0));
    }
    begin();
  }

  void save(ArchiveWriter& archive) override {
    save_base(archive);
    archive.put("clock", std::array{time_, last_step_, largest_});
    archive.put("start", start_);
    Totals pushed = pushed_;
    domain_.ranks.sum(pushed);
    archive.put("pushed", pushed);
    archive.put("crossed", as_doubles(summed(crossed_)));
    archive.put("last_crossed", as_doubles(summed(last_crossed_)));
    archive.put("earlier", as_doubles(earlier_));
    archive.put("changes", changes_);
  }

  void load(ArchiveReader& archive) override {
    load_base(archive);
    std::array<double, 3> clock{};
    archive.get_part("clock", 0, clock);
    time_ = clock[0];
    last_step_ = clock[1];
    largest_ = clock[2];
    archive.get_part("start", 0, start_);
    if (domain_.ranks.rank() == 0) {  // these are sums over the ranks
      archive.get_part("pushed", 0, pushed_);
      crossed_ = as_moments(archive.get("crossed"));
      last_crossed_ = as_moments(archive.get("last_crossed"));
    }
    earlier_ = as_moments(archive.get("earlier"));
    changes_ = archive.get("changes");
    measure();
  }

 private:
  [[nodiscard]] const SolveSettings& solve() const { return domain_.problem.solve; }

  void lay_out() {
    transport_.emplace(domain_.mesh, domain_.slabs, domain_.basis, domain_.boundaries,
                       longest_flight(domain_.problem, domain_.grid));
    moments_.resize(domain_.own_points());
    trial_ = moments_;
    outcomes_.resize(moments_.size());
  }

  void begin() {
    measure();
    earlier_ = domain_.join(moments_);
    start_ = totals_of(domain_.basis, total_of(domain_, earlier_));
    if (!solve().steady) earlier_.clear();
    history_.rows.clear();
    record_history();
    if (solve().steady) failure_ = why_never_steady(domain_.problem);
  }

  [[nodiscard]] double next_stop() const {
    const double end = solve().end_time.value_or(std::numeric_limits<double>::infinity());
    const std::optional<double>& every = domain_.problem.output.every;
    if (!every) return end;
    const double next = (std::floor(time_ / *every + 1e-9) + 1) * *every;
    return next < end - 1e-9 * *every ? next : end;
  }

  /// How long errors have had to build up. It must not depend on `end_time`, which a resumed run
  /// may extend.
  [[nodiscard]] double horizon(double dt) const { return time_ + 16 * dt; }

  /// The body force acts on either side of the collisions, for half the step each.
  void collide(double dt) {
    const bool collides = collisions_.model() != Operator::none;
    if (!collides && !force_.acts()) return;
    force_.set_step(dt / 2);
    if (largest_ == 0 && collisions_.adaptive()) find_signal(dt);
    const RelaxationStep step{
        dt, horizon(dt), largest_, false,
        domain_.outlook.density_ratio > 100 && collisions_.model() == Operator::boltzmann};
    collisions_.for_each(
        "strang::collide", domain_.own_points(), [&](int row, CollisionCell& cell) {
          double* f = &f_(row, 0);
          const auto kick = [&] {
            if (force_.acts()) force_.kick(cell.equilibrium, cell.g.data(), cell.q.data(), f);
          };
          if (force_.acts()) trial_[row] = domain_.basis.of(f);
          kick();
          RelaxationStep own = step;
          own.check =
              (steps_ + 11 * (domain_.first_point() + std::int64_t{row})) % check_period == 1;
          if (collides) outcomes_[row] = relax(collisions_, cell, own, f, &records_(row, 0));
          kick();
        });
    largest_ = 0;
    for (int row = 0; row < domain_.own_points(); ++row) {
      largest_ = std::max(largest_, outcomes_[row].signal);
      if (outcomes_[row].gated) watch_.note(Watch::gated, 1);
      if (force_.acts()) count_push(row, dt);
    }
  }

  /// Before the first collisions, when no earlier step has left a signal.
  void find_signal(double dt) {
    collisions_.for_each("strang::signal", domain_.own_points(), [&](int row, CollisionCell& cell) {
      const bool fits = collisions_.split(cell, &f_(row, 0));
      outcomes_[row].signal = fits ? collisions_.weight(cell, horizon(dt)) * cell.deviation : 0;
    });
    for (const RelaxationOutcome& outcome : outcomes_)
      largest_ = std::max(largest_, outcome.signal);
    domain_.ranks.max({&largest_, 1});
  }

  void count_push(int row, double dt) {
    const Vector& a = force_.acceleration();
    const Fluxes held = domain_.basis.fluxes(trial_[row]);
    const double volume = domain_.volume(domain_.first_point() + row);
    for (int axis = 0; axis < 3; ++axis) pushed_[1 + axis] += volume * held.density * a[axis] * dt;
    pushed_[4] += volume * dt * (dot(a, held.momentum) + 0.5 * dt * held.density * dot(a, a));
  }

  /// Takes the moments of every cell. If one is impossible, the old ones stay, and the run ends.
  bool measure() {
    const auto take = [&](int row) { trial_[row] = domain_.basis.of(&f_(row, 0)); };
    Kokkos::parallel_for("strang::moments", EvenRange(0, domain_.own_points()), take);
    const auto bad = std::find_if(trial_.begin(), trial_.end(), [](const MomentVector& m) {
      return !(m[0] >= 0) || !std::isfinite(m[0] + m.back());
    });
    std::array<double, 2> shared{largest_, bad == trial_.end() ? 0.0 : 1.0};
    domain_.ranks.max(shared);
    largest_ = shared[0];
    if (shared[1] == 0) {
      moments_.swap(trial_);
      return true;
    }
    const int point = domain_.first_point() + static_cast<int>(bad - trial_.begin());
    broken_ = true;
    failure_ = domain_.ranks.first_text(
        bad == trial_.end() ? ""
                            : fmt::format("{} in {} in step {}; the results hold the last good "
                                          "state, at time {:.6g}. Raise "
                                          "velocity_grid.modes, or lower solve.time_step",
                                          (*bad)[0] < 0 ? "a negative density" : "a NaN",
                                          place_text(domain_, point), steps_ + 1, time_));
    return false;
  }

  void settle_accounts() {
    for (std::size_t face = 0; face < crossed_.size(); ++face) {
      for (int j = 0; j < moment_count; ++j) crossed_[face][j] += last_crossed_[face][j];
    }
  }

  void upkeep(double dt) {
    watch_.look(collisions_, f_, moments_, domain_.problem.dimensions() > 0 ? dt : 0);
    if (rebalance(upkeep_period * 20.0, {&f_, &records_})) {
      lay_out();
      measure();
    }
  }

  /// Compares the flow with itself a crossing time before, in whole periods of the checks.
  void judge_steadiness() {
    const double crossing = domain_.problem.dimensions() > 0 ? domain_.outlook.horizon : 0;
    const auto periods = static_cast<std::int64_t>(crossing / (*solve().time_step * check_period));
    if (steps_ % ((periods + 1) * check_period) != 0) return;
    std::vector<MomentVector> now = domain_.join(moments_);
    changes_.push_back(Gauge(domain_, now).difference(now, earlier_));
    earlier_ = std::move(now);
    error_ = remaining_error(changes_, std::max<std::size_t>(2, changes_.size() / 8), 0.3,
                             *solve().tolerance);
    converged_ = error_ < *solve().tolerance;
  }

  /// Collective. Each rank holds a share of these sums.
  [[nodiscard]] std::vector<MomentVector> summed(const std::vector<MomentVector>& share) const {
    std::vector<double> values(as_doubles(share).begin(), as_doubles(share).end());
    domain_.ranks.sum(values);
    return as_moments(values);
  }

  /// Collective. A steady flow's mean over the last step balances exactly; otherwise, the instant.
  std::vector<MomentVector> face_moments() {
    if (broken_) return faces_;
    std::vector<MomentVector> faces = last_crossed_;
    if (solve().steady && steps_ > 0) {
      for (MomentVector& m : faces) {
        for (double& value : m) value /= last_step_;
      }
    } else {
      transport_->measure(f_, time_, faces);
    }
    for (Boundary& boundary : domain_.boundaries) boundary.set_time(time_);
    faces_ = summed(faces);
    return faces_;
  }

  void record_history() {
    std::int64_t stride = 1;
    while (steps_ > stride * history_rows) stride *= 4;
    if (steps_ % stride != 0 && !at_output_time() && !finished()) return;
    const std::vector<MomentVector> moments = domain_.join(moments_);
    const std::optional<double> error = solve().steady ? std::optional(error_) : std::nullopt;
    add_history_row(domain_, {time_, error, moments, face_moments()}, f_, history_);
  }

  Force force_;
  std::optional<Transport> transport_;
  std::vector<MomentVector> moments_, trial_;  ///< of this rank's cells
  std::vector<RelaxationOutcome> outcomes_;
  /// The time integrals of the face distributions' moments: in all, and over the last step.
  std::vector<MomentVector> crossed_, last_crossed_;
  std::vector<MomentVector> faces_;  ///< the last good ones
  double time_ = 0, last_step_ = 0, largest_ = 0;
  Totals start_{}, pushed_{};
  std::vector<MomentVector> earlier_;  ///< marching to a steady state: at the last comparison
  std::vector<double> changes_;
};

}  // namespace

std::unique_ptr<Solver> make_strang_solver(const Case& planned, const Communicator& ranks) {
  return std::make_unique<StrangSolver>(planned, ranks);
}

}  // namespace rarefy
