#include "solvers/steady/model_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/linear/anderson.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/steady/sweep_map.hpp"

namespace rarefy {
namespace {

/// What speeds the sweeps up: the correction and the mixing, the mixing alone, or nothing.
enum class Acceleration { full, mixing, none };

/// Gas thinner than this share of the densest does not limit a step.
constexpr double negligible_density = 0.01;

/// How far apart two sets of moments are, in the local density, temperature and thermal speed.
double departure(const MomentBasis& basis, Moments from, Moments to) {
  const double densest = (*std::max_element(from.begin(), from.end()))[0];
  double largest = 0;
  for (std::size_t point = 0; point < from.size(); ++point) {
    if (from[point][0] < negligible_density * densest) continue;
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

/// Whether gas meets molecules from gas of over three times its temperature, as in a strong shock,
/// with nodes that reach far beyond its own.
bool mixes_hot_and_cold(const Plan& plan) {
  return plan.collision.boxes.local && plan.collision.model == Operator::boltzmann &&
         square(plan.scales.hottest / plan.scales.coldest) > 3;
}

class MixedSweeps final : public ModelSolver {
 public:
  MixedSweeps(const Plan& plan, const Discretisation& space, const Partition& partition,
              const MomentBasis& basis, const std::vector<Boundary>& boundaries,
              const RelaxationRates& rates)
      : plan_(plan),
        space_(space),
        basis_(basis),
        grid_(basis.grid()),
        chambers_(plan, space),
        model_(basis, rates, plan.acceleration, mixes_hot_and_cold(plan) ? plan.scales.hottest : 0),
        map_(plan, space, partition, boundaries, model_, chambers_),
        mixer_(make_mixer()) {
    const double room = std::max(correction_room, 8.0 * space.points() * grid_.size());
    // Even ordering the cells is slow for a mesh whose blocks could not fit before any fill.
    const double unfilled = 3.0 * 8 * space.points() * space.element.points() *
                            square(static_cast<double>(basis.active().size()));
    if (plan.solve.corrected && unfilled < room && Correction::possible(plan.scales, model_)) {
      correction_.emplace(plan, space, boundaries, model_, chambers_);
      if (correction_->bytes() > room) correction_.reset();
    }
    start(first_guess(plan, space, basis, boundaries, chambers_));
  }

  void start(Moments moments) override {
    state_ = map_.state_of(moments);
    moments_ = MomentField(map_.moments_in(state_));
    faces_ = map_.face_moments();
    linearised_ = {};
    mixer_.forget();
  }

  void hold_mass_of(Moments moments) override {
    chambers_.initial = chambers_.contents(space_, [&](int point) { return moments[point][0]; });
  }

  void set_inertia(double inertia, bool needed) override {
    if (inertia != map_.inertia()) linearised_ = {};
    map_.set_inertia(inertia);
    needs_correction_ = needed;
  }

  [[nodiscard]] std::span<double> state() override {
    return {state_.data(), static_cast<std::size_t>(state_.size())};
  }

  [[nodiscard]] Moments guessed_moments() const override { return map_.moments_in(state_); }

  Outcome solve(const Distribution& f, const Distribution& deferred, double reduction,
                double enough, int most) override {
    Outcome outcome;
    double target = enough;
    while (outcome.sweeps < most) {
      const Moments before = map_.moments_in(state_);
      follow(before);
      const Eigen::VectorXd mapped = map_(state_, f, deferred, corrector(), moments_);
      Eigen::VectorXd next =
          acceleration_ != Acceleration::none ? mixer_.next(state_, mapped) : mapped;
      const Moments after = map_.moments_in(next);
      const ChangeNorm norm(plan_, basis_, moments_);
      const double residual = norm.difference(before, map_.moments_in(mapped));
      outcome.error = std::max({residual * mixer_.amplification(), norm.difference(before, after),
                                norm.difference(before, moments_)});
      if (outcome.sweeps++ == 0) target = std::max(enough, reduction * outcome.error);
      if (!std::isfinite(outcome.error)) return outcome;

      // Far from the answer the linear theory overshoots, whereas a plain sweep is always safe.
      const double step = departure(basis_, moments_, after);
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

  void keep_unmodelled(int point, const Force& force, const PointRate& rate) const override {
    if (rate.modelled) {
      std::fill_n(rate.q, grid_.size(), 0.0);  // the moment model stands in
    } else {
      subtract_model_rate(point, rate);
    }
    force.add_rate(*rate.maxwellian, rate.g, rate.scratch, rate.q);
  }

  bool retreat() override {
    mixer_.forget();
    const bool possible = acceleration_ != Acceleration::none;
    acceleration_ = corrects() ? Acceleration::mixing : Acceleration::none;
    return possible;
  }

  [[nodiscard]] bool corrects() const override { return corrector() != nullptr; }

  void lay_out() override { map_.lay_out(); }

  [[nodiscard]] const MomentField& moments() const override { return moments_; }
  [[nodiscard]] const MomentField& faces() const override { return faces_; }

  void save(ArchiveWriter& archive) const override {
    archive.put("state", {state_.data(), static_cast<std::size_t>(state_.size())});
    archive.put("moments", moments_.numbers());
    archive.put("faces", faces_.numbers());
    archive.put("linearised", linearised_.numbers());
    archive.put_numbers("retreats", acceleration_);
    mixer_.save(archive);
  }

  void load(ArchiveReader& archive) override {
    archive.get_part("state", 0, state());
    moments_ = load_moments(archive, "moments");
    faces_ = load_moments(archive, "faces");
    linearised_ = load_moments(archive, "linearised");
    archive.get_numbers("retreats", acceleration_);
    mixer_.load(archive);
    if (corrector() != nullptr && !linearised_.empty())
      correction_->linearise(linearised_, map_.inertia());
  }

 private:
  /// The most that one step may change the density, the temperature or the velocity.
  static constexpr double longest_step = 0.3;

  void subtract_model_rate(int point, const PointRate& rate) const {
    MomentModel::Local local;
    Equilibrium equilibrium(grid_);
    if (!model_.describe(moments_[point], equilibrium, local)) return;
    for (double& coefficient : local.excess) coefficient = -coefficient;
    add_product(grid_, equilibrium.factors(), basis_.frame(), MomentBasis::polynomial(local.excess),
                max_degree, rate.q, rate.q);
    grid_.for_each_speed(local.frequency.centre,
                         [nu = local.frequency, q = rate.q, g = rate.g](int v, double speed2) {
                           q[v] += (nu.least + nu.growth * speed2) * g[v];
                         });
    rate.maxwellian->remove_invariants(rate.q);
  }

  /// The history, in single precision, may take as much room as half a copy of f.
  [[nodiscard]] Anderson make_mixer() const {
    Eigen::VectorXd weights = map_.weights();
    const double room = std::max(4e6, 0.5 * space_.points() * grid_.size());
    const int depth =
        static_cast<int>(std::clamp(room / static_cast<double>(weights.size()), 8.0, 30.0));
    return {std::move(weights), depth};
  }

  [[nodiscard]] const Correction* corrector() const {
    return correction_ && needs_correction_ && acceleration_ == Acceleration::full ? &*correction_
                                                                                   : nullptr;
  }

  /// Once the flow has moved on, the correction and the mixing's history describe another map.
  void follow(Moments now) {
    // In a thick domain a small error in the fluxes' slopes outweighs the diffusion.
    const double allowed =
        std::min(0.2, (space_.mesh.axes().size() == 1 ? 1 : 3) / plan_.scales.thickness);
    if (!linearised_.empty() && departure(basis_, linearised_, now) < allowed) return;
    linearised_ = MomentField(now);
    mixer_.forget();
    if (corrector() != nullptr) correction_->linearise(now, map_.inertia());
  }

  const Plan& plan_;
  const Discretisation& space_;
  const MomentBasis& basis_;
  const VelocityGrid& grid_;
  Chambers chambers_;
  MomentModel model_;
  SweepMap map_;
  Anderson mixer_;
  std::optional<Correction> correction_;
  Eigen::VectorXd state_;
  MomentField moments_, faces_, linearised_;
  Acceleration acceleration_ = Acceleration::full;
  bool needs_correction_ = true;
};

}  // namespace

std::unique_ptr<ModelSolver> make_model_solver(const Plan& plan, const Discretisation& space,
                                               const Partition& partition, const MomentBasis& basis,
                                               const std::vector<Boundary>& boundaries,
                                               const RelaxationRates& rates) {
  return std::make_unique<MixedSweeps>(plan, space, partition, basis, boundaries, rates);
}

}  // namespace rarefy
