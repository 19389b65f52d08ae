#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/common/common.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/diagnostics/figures.hpp"
#include "solvers/diagnostics/history.hpp"
#include "solvers/diagnostics/initial.hpp"
#include "solvers/march/force.hpp"
#include "solvers/steady/model_solver.hpp"

namespace rarefy {
namespace {

/// The levels M may rise in this many iterations, and are frozen after them.
constexpr int adapting_iterations = 3;
constexpr int rough_iterations = 8;
/// The most sweeps from the first guess, and in each iteration after that.
constexpr int first_sweeps = 150, later_sweeps = 40;

/// Defect correction. Each iteration evaluates the case's operator once at every point, and then
/// solves v . grad f = Q_cheap(f) + [Q - Q_cheap](f_old) by sweeps. Both operators have the same
/// viscosity and conductivity, so the count of iterations does not depend on the Knudsen number.
class SteadySolver final : public SolverBase {
 public:
  SteadySolver(const Case& planned, const Communicator& ranks)
      : SolverBase(planned, ranks),
        tolerance_(planned.solve.tolerance.value_or(0)),
        force_(domain_.grid, planned.acceleration),
        deferred_(domain_.rows("deferred", domain_.grid.size())),
        inner_(make_model_solver(domain_, collisions_)) {
    failure_ = why_never_steady(planned);
    keep_as_good();
    record_history();
    history_.rows.clear();
  }

  void advance() override {
    if (sweeps_ == 0 && !solve_inner(0, 30 * tolerance_, first_sweeps)) return;
    const std::vector<MomentVector> before = inner_->moments();
    defer_collisions();
    ++steps_;
    if (!solve_inner(0.1, 0.3 * tolerance_, later_sweeps)) return;

    changes_.push_back(Gauge(domain_, inner_->moments()).difference(before, inner_->moments()));
    const double outer =
        remaining_error(changes_, changes_.size() < 8 ? 1 : 2, 1 - 0.5 * damping_, tolerance_);
    error_ = std::max(inner_error_, changes_.back() < 1e-3 * tolerance_ ? changes_.back() : outer);
    converged_ = error_ < tolerance_;
    if (converged_) balance_flows();
    adjust_damping(before);
    if (finished()) look_at_result();
    record_history();
    if (!finished() && rebalance(60, {&f_, &records_, &deferred_})) inner_->lay_out();
  }

  [[nodiscard]] bool finished() const override {
    return converged_ || !failure_.empty() || out_of_steps();
  }
  [[nodiscard]] bool at_output_time() const override { return false; }
  [[nodiscard]] SolverProgress progress() const override { return steady_progress(); }

  Fields fields() override { return fields_of(domain_, good_moments_, levels(), 0); }

  Summary summary() override {
    Summary summary = base_summary(good_moments_, good_faces_);
    summary.cheap_iterations = sweeps_;
    summary.drift = imbalance();
    if (domain_.outlook.needs_correction && domain_.outlook.thickness > 20 && !inner_->corrects()) {
      summary.warnings.emplace_back(
          "the gas is dense, but the macroscopic correction was too large for this mesh or failed, "
          "so convergence is slow and its error estimate less sure; lower domain.x.cells (and y, "
          "z) or solve.order");
    }
    return summary;
  }

  void start_from(const Fields& fields) override {
    if (!anchored(domain_.problem)) return;  // the first guess is the answer
    inner_->start(moments_from(domain_, fields));
    keep_as_good();
  }

  void save(ArchiveWriter& archive) override {
    save_base(archive);
    // A converged run never iterates again.
    if (!converged_) archive.put_part("deferred", as_doubles(deferred_));
    archive.put("iteration", std::array{static_cast<double>(sweeps_), damping_, inner_error_});
    archive.put("changes", changes_);
    archive.put("last_change", as_doubles(last_change_));
    inner_->save(archive);
  }

  void load(ArchiveReader& archive) override {
    load_base(archive);
    if (!converged_) load_rows(archive, "deferred", deferred_);
    std::array<double, 3> iteration{};
    archive.get_part("iteration", 0, iteration);
    sweeps_ = static_cast<std::int64_t>(iteration[0]);
    damping_ = iteration[1];
    inner_error_ = iteration[2];
    changes_ = archive.get("changes");
    last_change_ = as_moments(archive.get("last_change"));
    inner_->load(archive);
    keep_as_good();
  }

 private:
  void keep_as_good() {
    good_moments_ = inner_->moments();
    good_faces_ = inner_->faces();
  }

  /// If the sweeps break down or get nowhere, they start again with less acceleration.
  bool solve_inner(double reduction, double enough, int most) {
    while (true) {
      const ModelSolver::Outcome outcome = inner_->solve(f_, deferred_, reduction, enough, most);
      sweeps_ += outcome.sweeps;
      const double earlier = std::exchange(inner_error_, outcome.error);
      if (std::isfinite(outcome.error)) {
        const bool stuck =
            outcome.sweeps == most && outcome.error > std::max(0.1, earlier) && steps_ > 2;
        if (stuck) inner_->retreat();
        keep_as_good();
        return true;
      }
      if (!inner_->retreat()) return fail_with_nan();
      inner_->start(good_moments_);
      Kokkos::deep_copy(deferred_, 0);
    }
  }

  bool fail_with_nan() {
    const auto& moments = inner_->moments();
    const auto bad = std::find_if(moments.begin(), moments.end(), [](const MomentVector& m) {
      return !std::isfinite(m[0] + m.back());
    });
    broken_ = true;
    failure_ = fmt::format(
        "a NaN in {} in iteration {}; the results hold the last good state. Raise "
        "velocity_grid.modes, or try `solve.method: strang`",
        place_text(domain_, bad == moments.end() ? 0 : static_cast<int>(bad - moments.begin())),
        steps_);
    return false;
  }

  void defer_collisions() {
    if (collisions_.model() == Operator::none && !force_.acts()) return;
    const int rows = domain_.own_points();
    const double horizon = domain_.outlook.horizon;
    std::vector<double> signals(rows);
    if (collisions_.model() == Operator::boltzmann) {
      collisions_.for_each("steady::signal", rows, [&](int row, CollisionCell& cell) {
        if (collisions_.split(cell, &f_(row, 0)))
          signals[row] = CollisionOperator::weight(cell, horizon) * cell.deviation;
      });
    }
    signals = domain_.ranks.join(signals);
    double largest = 0, mean = 0, volume = 0;
    for (int point = 0; point < domain_.points(); ++point) {
      largest = std::max(largest, signals[point]);
      mean += domain_.volume(point) * signals[point];
      volume += domain_.volume(point);
    }
    // Rounding and a stale Q(M, M) add up over the whole volume, and must not hold up the last
    // digits: after the first iterations they get no slack at all.
    const double slack = steps_ < rough_iterations ? tolerance_ * mean / (volume * largest) : 0;

    collisions_.for_each("steady::collide", rows, [&](int row, CollisionCell& cell) {
      double *deferred = &deferred_(row, 0), *record = &records_(row, 0), *q = cell.q.data();
      const int nodes = domain_.grid.size();
      if (!collisions_.split(cell, &f_(row, 0))) {
        std::fill_n(deferred, nodes, 0.0);
        return;
      }
      Demand demand{CollisionOperator::weight(cell, horizon), largest, slack, false};
      const double level = record[Record::level];
      if (steps_ < adapting_iterations) collisions_.choose_level(cell, demand, record);
      record[Record::level] = std::max(level, record[Record::level]);
      // At these levels the check needs no direction that the evaluation would not make anyway.
      demand.check = steps_ == 0 && record[Record::level] >= 8;
      collisions_.evaluate(cell, cell.g.data(), demand, record);
      if (record[Record::level] == 0 && collisions_.model() == Operator::boltzmann) {
        ++cell.skipped;
        std::fill_n(q, nodes, 0.0);  // the cheap model stands in
      } else {
        inner_->subtract_cheap_rate(domain_.first_point() + row, cell);
      }
      if (force_.acts()) force_.add_rate(cell.equilibrium, cell.g.data(), cell.spare[0].data(), q);
      for (int v = 0; v < nodes; ++v) deferred[v] += damping_ * (q[v] - deferred[v]);
    });
  }

  /// Changes that swing to and fro, or no longer shrink, call for smaller steps.
  void adjust_damping(const std::vector<MomentVector>& before) {
    double overlap = 0, length = 0;
    last_change_.resize(before.size());
    for (std::size_t point = 0; point < before.size(); ++point) {
      for (int i = 0; i < invariant_count; ++i) {
        const double change = good_moments_[point][i] - before[point][i];
        overlap += change * last_change_[point][i];
        length += square(std::exchange(last_change_[point][i], change));
      }
    }
    const std::size_t n = changes_.size();
    if (overlap < -0.4 * length) {
      damping_ *= 1.2 / (1 - std::max(overlap / length, -2.0));
    } else if (n >= 6 && n % 3 == 0 && changes_[n - 1] > changes_[n - 4]) {
      damping_ *= 0.7;
    }
    damping_ = std::max(damping_, 0.25);
  }

  /// Through open boundaries, what enters must equal what leaves far more closely than the
  /// tolerance, since the net flow is a small difference.
  void balance_flows() {
    for (int round = 0; round < 8; ++round) {
      double through = 0, net = 0;
      for (const BoundaryFigures& figures : boundary_figures(domain_, good_faces_, good_moments_)) {
        through += std::abs(figures.mean.mass_flux) * figures.area / 2;
        net += figures.mean.mass_flux * figures.area;
      }
      if (std::abs(net) < 2e-7 * through || imbalance().mass < 1e-13) return;
      if (!solve_inner(std::max(1e-7 * through / std::abs(net), 1e-3), 0, later_sweeps)) return;
    }
  }

  /// The net flow out of the domain, over what molecules carry to its boundaries one way.
  [[nodiscard]] Drift imbalance() const {
    const MomentVector total = total_of(domain_, good_moments_);
    const Fluxes held = domain_.basis.fluxes(total);
    Totals net = outflow_of(domain_, good_faces_), one_way = totals_of(domain_.basis, total);
    for (int a = 0; a < 3; ++a) net[1 + a] -= force_.acceleration()[a] * held.density;
    net[4] -= dot(force_.acceleration(), held.momentum);
    for (double& value : one_way) value /= domain_.outlook.horizon;
    return drift_of(net, one_way);
  }

  void look_at_result() {
    const auto own = good_moments_.begin() + domain_.first_point();
    watch_.look(collisions_, f_, {own, own + domain_.own_points()}, 0);
  }

  void record_history() {
    add_history_row(domain_, {static_cast<double>(steps_), error_, good_moments_, good_faces_}, f_,
                    history_);
  }

  double tolerance_;
  Force force_;
  Distribution deferred_;
  std::unique_ptr<ModelSolver> inner_;
  std::vector<MomentVector> good_moments_, good_faces_, last_change_;
  std::vector<double> changes_;
  std::int64_t sweeps_ = 0;
  double damping_ = 1, inner_error_ = 1;
};

}  // namespace

std::unique_ptr<Solver> make_steady_solver(const Case& planned, const Communicator& ranks) {
  return std::make_unique<SteadySolver>(planned, ranks);
}

}  // namespace rarefy
