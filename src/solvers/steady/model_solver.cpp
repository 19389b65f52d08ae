#include "solvers/steady/model_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "setup/planner/targets.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/steady/anderson.hpp"
#include "solvers/steady/sweep_map.hpp"

namespace rarefy {
namespace {

/// How far apart two sets of moments are, in the local density, temperature and thermal speed.
/// Gas far thinner than the densest counts for less.
double departure(const MomentBasis& basis, const std::vector<MomentVector>& from,
                 const std::vector<MomentVector>& to) {
  const double densest = (*std::max_element(from.begin(), from.end()))[0];
  double largest = 0;
  for (std::size_t point = 0; point < from.size(); ++point) {
    if (from[point][0] < 0.01 * densest) continue;
    const Macro state = basis.macro(from[point]);
    if (!(state.theta > 0)) continue;
    const Fluxes own = basis.fluxes(to[point], state.velocity);
    const double pressure = 2 * own.energy() / basis.grid().dimensions();
    largest =
        std::max({largest, std::abs(own.density / state.density - 1),
                  std::abs(pressure - own.density * state.theta) / (state.density * state.theta),
                  std::sqrt(dot(own.momentum, own.momentum) / state.theta) / state.density});
  }
  return largest;
}

class MixedSweeps final : public ModelSolver {
 public:
  MixedSweeps(const Domain& domain, CollisionOperator& collisions)
      : domain_(domain),
        chambers_(domain),
        model_(domain.basis, collisions, domain.problem),
        map_(domain, collisions, model_, chambers_),
        mixer_(make_mixer()) {
    const double room = std::max(correction_room, 8.0 * domain.points() * domain.grid.size());
    // Even ordering the cells is slow for a mesh whose blocks could not fit before any fill.
    const double unfilled = 3.0 * 8 * domain.points() * domain.element.points() *
                            square(static_cast<double>(domain.basis.active().size()));
    if (domain.outlook.needs_correction && unfilled < room && Synthetic::possible(domain, model_)) {
      synthetic_.emplace(domain, model_, chambers_);
      if (synthetic_->bytes() > room) synthetic_.reset();
    }
    start(first_guess(domain, chambers_));
  }

  void start(std::vector<MomentVector> moments) override {
    state_ = map_.state_of(moments);
    moments_ = map_.moments_in(state_);
    faces_ = map_.face_moments();
    linearised_.clear();
    mixer_.forget();
  }

  Outcome solve(const Distribution& f, const Distribution& deferred, double reduction,
                double enough, int most) override {
    Outcome outcome;
    double target = enough;
    while (outcome.sweeps < most) {
      const std::vector<MomentVector> before = map_.moments_in(state_);
      follow(before);
      const Eigen::VectorXd mapped = map_(state_, f, deferred, corrector(), moments_);
      Eigen::VectorXd next = retreats_ < 2 ? mixer_.next(state_, mapped) : mapped;
      const std::vector<MomentVector> after = map_.moments_in(next);
      const Gauge gauge(domain_, moments_);
      const double residual = gauge.difference(before, map_.moments_in(mapped));
      outcome.error = std::max({residual * mixer_.amplification(), gauge.difference(before, after),
                                gauge.difference(before, moments_)});
      if (outcome.sweeps++ == 0) target = std::max(enough, reduction * outcome.error);
      if (!std::isfinite(outcome.error)) return outcome;

      // Far from the answer the linear theory overshoots, whereas a plain sweep is always safe.
      const double step = departure(domain_.basis, moments_, after);
      if (step > longest_step) {
        next = map_.swept_state() + longest_step / step * (next - map_.swept_state());
        mixer_.forget();
      }
      state_ = next;
      if (outcome.error <= target) break;
    }
    mixer_.shift();
    faces_ = map_.face_moments();
    return outcome;
  }

  void subtract_cheap_rate(int point, CollisionCell& cell) const override {
    CheapModel::Local local;
    Equilibrium equilibrium(domain_.grid);
    if (!model_.describe(moments_[point], equilibrium, local)) return;
    for (double& coefficient : local.excess) coefficient = -coefficient;
    double* q = cell.q.data();
    add_product(domain_.grid, equilibrium.factors(), domain_.basis.frame(),
                MomentBasis::polynomial(local.excess), max_degree, q, q);
    const Frequency nu = local.frequency;
    const double *g = cell.g.data(), *x = domain_.grid.velocities(0).data();
    const double *y = domain_.grid.velocities(1).data(), *z = domain_.grid.velocities(2).data();
    const int nodes = domain_.grid.size();
#pragma omp simd
    for (int v = 0; v < nodes; ++v) {
      const double speed2 =
          square(x[v] - nu.centre[0]) + square(y[v] - nu.centre[1]) + square(z[v] - nu.centre[2]);
      q[v] += (nu.least + nu.growth * speed2) * g[v];
    }
    cell.equilibrium.remove_invariants(q);
  }

  bool retreat() override {
    mixer_.forget();
    retreats_ += corrector() != nullptr ? 1 : 2 - retreats_ % 2;
    return retreats_ <= 2;
  }

  [[nodiscard]] bool corrects() const override { return corrector() != nullptr; }

  void lay_out() override { map_.lay_out(); }

  [[nodiscard]] const std::vector<MomentVector>& moments() const override { return moments_; }
  [[nodiscard]] const std::vector<MomentVector>& faces() const override { return faces_; }

  void save(ArchiveWriter& archive) const override {
    archive.put("state", {state_.data(), static_cast<std::size_t>(state_.size())});
    archive.put("moments", as_doubles(moments_));
    archive.put("faces", as_doubles(faces_));
    archive.put("linearised", as_doubles(linearised_));
    archive.put("retreats", std::array{static_cast<double>(retreats_)});
    mixer_.save(archive);
  }

  void load(ArchiveReader& archive) override {
    archive.get_part("state", 0, {state_.data(), static_cast<std::size_t>(state_.size())});
    moments_ = as_moments(archive.get("moments"));
    faces_ = as_moments(archive.get("faces"));
    linearised_ = as_moments(archive.get("linearised"));
    retreats_ = static_cast<int>(archive.get("retreats").at(0));
    mixer_.load(archive);
    if (corrector() != nullptr && !linearised_.empty()) synthetic_->linearise(linearised_);
  }

 private:
  /// The most that one step may change the density, the temperature or the velocity.
  static constexpr double longest_step = 0.3;

  /// The history, in single precision, may take as much room as half a copy of f.
  [[nodiscard]] Anderson make_mixer() const {
    Eigen::VectorXd weights = map_.weights();
    const double room = std::max(4e6, 0.5 * domain_.points() * domain_.grid.size());
    const int depth =
        static_cast<int>(std::clamp(room / static_cast<double>(weights.size()), 8.0, 30.0));
    return {std::move(weights), depth};
  }

  [[nodiscard]] const Synthetic* corrector() const {
    return synthetic_ && retreats_ == 0 ? &*synthetic_ : nullptr;
  }

  /// Once the flow has moved on, the correction and the mixing's history describe another map.
  void follow(const std::vector<MomentVector>& now) {
    // In a thick domain a small error in the fluxes' slopes outweighs the diffusion.
    const double allowed =
        std::min(0.2, (domain_.mesh.axes().size() == 1 ? 1 : 3) / domain_.outlook.thickness);
    if (!linearised_.empty() && departure(domain_.basis, linearised_, now) < allowed) return;
    linearised_ = now;
    mixer_.forget();
    if (corrector() != nullptr) synthetic_->linearise(now);
  }

  const Domain& domain_;
  Chambers chambers_;
  CheapModel model_;
  SweepMap map_;
  Anderson mixer_;
  std::optional<Synthetic> synthetic_;
  Eigen::VectorXd state_;
  std::vector<MomentVector> moments_, faces_, linearised_;
  int retreats_ = 0;
};

}  // namespace

std::unique_ptr<ModelSolver> make_model_solver(const Domain& domain,
                                               CollisionOperator& collisions) {
  return std::make_unique<MixedSweeps>(domain, collisions);
}

}  // namespace rarefy
