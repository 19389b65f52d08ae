#include "solvers/steady/model_solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/linear/anderson.hpp"
#include "solvers/diagnostics/arrivals.hpp"
#include "solvers/diagnostics/convergence.hpp"
#include "solvers/diagnostics/openings.hpp"
#include "solvers/steady/departure.hpp"
#include "solvers/steady/sweep_map.hpp"

namespace rarefy {
namespace {

/// What speeds the sweeps up: the correction and the mixing, the mixing alone, or nothing.
enum class Acceleration { full, mixing, none };

class MixedSweeps final : public ModelSolver {
 public:
  MixedSweeps(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
              const Boundaries& boundaries, const CollisionModel& collisions)
      : plan_(plan),
        space_(partition.space()),
        partition_(partition),
        phase_(phase),
        boundaries_(boundaries),
        chambers_(plan, space_),
        model_(make_moment_model(plan, phase, collisions)),
        map_(plan, partition, boundaries, *model_, chambers_),
        mixer_(make_mixer()) {
    if (plan.solve.corrected && MomentEquations::possible(plan.scales, *model_))
      correction_.emplace(plan, partition, boundaries, *model_, chambers_, correction_levels(plan));
    start(first_guess(plan, partition, phase, boundaries, chambers_));
  }

  void start(Moments moments) override {
    state_ = map_.state_of(moments);
    set_moments(map_.layout().moments_in(state_));
    faces_ = map_.face_moments();
    if (!space_.mesh.openings().empty())
      faces_ = with_openings(faces_, space_, phase_, partition_.join(moments_));
    linearised_ = {};
    mixer_.forget();
  }

  void hold_mass_of(Moments moments) override {
    const Moments own = partition_.own_part(moments);
    for (int s = 0; s < phase_.species(); ++s) {
      chambers_.initial[s] = chambers_.contents(space_, partition_.subdomains(), [&](int row) {
        return phase_.at(own, row)[phase_[s].first][0];
      });
    }
  }

  void set_inertia(double inertia, bool needed) override {
    if (inertia != map_.inertia()) linearised_ = {};
    map_.set_inertia(inertia);
    needs_correction_ = needed;
  }

  [[nodiscard]] std::span<double> state() override {
    return {state_.data(), static_cast<std::size_t>(state_.size())};
  }

  void set_state(std::span<const double> earlier, double multiple) override {
    state_ = map_.layout().vectors().made("state::scale",
                                          [&](Eigen::Index i) { return multiple * earlier[i]; });
    map_.restore_mass(state_);
  }

  [[nodiscard]] std::size_t state_offset() const override { return map_.layout().first(); }

  [[nodiscard]] MomentField guessed_moments() const override {
    return partition_.join(map_.layout().moments_in(state_));
  }

  Outcome solve(const SampledRows& f, const SampledRows& deferred, const Aim& aim) override {
    Outcome outcome;
    double target = aim.enough;
    Course course;
    const bool may_round = aim.expected > 0 && map_.offers_single();
    bool single = false;
    if (may_round) {
      course.noise = ChangeNorm(plan_, phase_, map_.layout().moments_in(state_), partition_.ranks())
                         .noise(single_rounding);
    }
    const auto keep_moments = [&] {
      if (outcome.sweeps > 0) set_moments(map_.swept_moments());
    };
    try {
      do {
        pulse_();
        const double expected = outcome.sweeps == 0 ? aim.expected : outcome.error;
        // A uniform first guess has no signal, so only the first sweep tells the noise.
        single = (outcome.sweeps < 2 ? may_round : single) && !noisy_ &&
                 expected > clearance * course.noise;
        map_.set_single(single);
        outcome.error = improve(f, deferred, course);
        if (single && stalls(course.residuals)) {
          noisy_ = true;
          mixer_.forget();
        }
        if (outcome.sweeps++ == 0) target = std::max(aim.enough, aim.reduction * outcome.error);
      } while (std::isfinite(outcome.error) && outcome.error > target && outcome.sweeps < aim.most);
    } catch (const Interrupted&) {  // on every rank
      keep_moments();
      throw;
    }
    keep_moments();
    if (!std::isfinite(outcome.error)) return outcome;
    mixer_.shift();
    faces_ = with_openings(map_.face_moments(), partition_, phase_, map_.edge_rows());
    if (!f.samples().whole())
      arrivals_ = traced_arrivals(partition_, phase_, map_.edge_rows(), map_.arrivals());
    return outcome;
  }

  void sample(const SampledRows& f, const SampledRows& deferred, bool exact) override {
    if (exact) map_.set_single(false);
    map_(state_, f, deferred, nullptr);
  }

  void keep_unmodelled(Moments m, const Force& force, const PointRate& rate) const override {
    model_->subtract_from(m, rate);
    force.add_rate(rate.maxwellians, rate.g, rate.scratch, rate.q);
  }

  bool retreat() override {
    mixer_.forget();
    const bool possible = acceleration_ != Acceleration::none;
    acceleration_ = corrects() ? Acceleration::mixing : Acceleration::none;
    return possible;
  }

  bool regain() override {
    if (acceleration_ == Acceleration::full) return false;
    acceleration_ = Acceleration::full;
    linearised_ = {};
    return true;
  }

  [[nodiscard]] bool corrects() const override {
    return correction_ && needs_correction_ && acceleration_ == Acceleration::full;
  }

  void set_pulse(const Pulse& pulse) override { pulse_ = pulse; }
  [[nodiscard]] std::int64_t sweeps() const override { return sweeps_; }

  void lay_out(const Subdomains& old) override {
    const auto move = [&](const Eigen::VectorXd& state) { return map_.layout().moved(old, state); };
    map_.lay_out();
    state_ = move(state_);
    partition_.follow(old, moments_);
    partition_.follow(old, linearised_);
    mixer_.share_anew(map_.layout().vectors(), move);
    if (correction_) correction_->lay_out(corrects() ? Moments(linearised_) : Moments());
  }

  [[nodiscard]] const MomentField& moments() const override { return moments_; }
  [[nodiscard]] const MomentField& all_moments() const override {
    if (partition_.ranks().size() == 1) return moments_;
    if (all_moments_.empty()) all_moments_ = partition_.join(moments_);
    return all_moments_;
  }
  [[nodiscard]] const MomentField& faces() const override { return faces_; }
  [[nodiscard]] const std::vector<double>& arrivals() const override { return arrivals_; }

  void save(ArchiveWriter& archive) const override {
    archive.put_part("cell_states", {state_.data(), static_cast<std::size_t>(state_.size())});
    archive.put_part("moments", moments_.numbers());
    archive.put("faces", faces_.numbers());
    archive.put("arrivals", arrivals_);
    archive.put_part("linearised", linearised_.numbers());
    archive.put_numbers("retreats", acceleration_);
    archive.put_numbers("noisy", noisy_);
    mixer_.save(archive);
  }

  void load(ArchiveReader& archive) override {
    set_moments(partition_.load(archive, "moments"));
    faces_ = load_moments(archive, "faces");
    linearised_ = partition_.load(archive, "linearised");
    archive.get_numbers("retreats", acceleration_);
    if (archive.lacks("cell_states")) {
      state_ = map_.layout().migrated(archive, BoundaryStates(space_, phase_, boundaries_));
      mixer_.forget();
    } else {
      archive.get_part("cell_states", state_offset(), state());
      arrivals_ = archive.get("arrivals");
      archive.get_numbers("noisy", noisy_);
      mixer_.load(archive, state_offset());
    }
    if (corrects() && !linearised_.empty()) correction_->linearise(linearised_, map_.inertia());
  }

 private:
  /// The most that one step may change the density, the temperature or the velocity.
  static constexpr double longest_step = 0.3;
  /// Single precision leaves about this much in a moment. It serves while the error is `clearance`
  /// times what that should make, and until the sweeps first stall.
  static constexpr double single_rounding = 1e-7, clearance = 10;

  /// What one solve remembers of its sweeps.
  struct Course {
    std::vector<double> residuals;  ///< since the last linearisation
    Eigen::VectorXd state, step;    ///< of the sweep before
    double noise = 0;               ///< that single precision would make
  };

  void set_moments(MomentField moments) {
    moments_ = std::move(moments);
    all_moments_ = {};
  }

  /// Whether small residuals have stopped falling. Where a polynomial's density passes through
  /// zero, as at the edge of a shadow, rounding makes far more noise than can be foreseen. A change
  /// of many times the flow's own signal shows such a place at once.
  static bool stalls(const std::vector<double>& residuals) {
    constexpr double small = 0.1, wild = 30;
    constexpr int patience = 4;
    const auto lowest = std::ranges::min_element(residuals);
    return residuals.back() > wild || (residuals.end() - lowest > patience && *lowest < small);
  }

  /// One sweep, with its correction and the mixing. Returns the error that remains.
  double improve(const SampledRows& f, const SampledRows& deferred, Course& course) {
    const StateLayout& layout = map_.layout();
    const SharedVectors vectors = layout.vectors();
    const MomentField before = layout.moments_in(state_);
    follow(before, course.residuals);
    const Eigen::VectorXd mapped = map_(state_, f, deferred, corrects() ? &*correction_ : nullptr);
    ++sweeps_;
    Eigen::VectorXd next =
        acceleration_ != Acceleration::none ? mixer_.next(state_, mapped) : mapped;
    Eigen::VectorXd step = vectors.difference(mapped, state_);
    if (acceleration_ == Acceleration::full && mixer_.blank() && course.step.size() > 0) {
      next = vectors.between(state_, mapped,
                             relaxation(vectors.difference(state_, course.state),
                                        vectors.difference(step, course.step)));
    }
    course.step = std::move(step);

    const Moments swept = map_.swept_moments();
    const MomentField after = layout.moments_in(next);
    const ChangeNorm norm(plan_, phase_, swept, partition_.ranks());
    const std::vector<double> changes =
        norm.differences(before, {layout.moments_in(mapped), after, swept});
    course.noise = norm.noise(single_rounding);
    course.residuals.push_back(changes[0]);
    const double error = std::max({changes[0] * mixer_.amplification(), changes[1], changes[2]});
    if (!std::isfinite(error)) return error;

    // Far from the answer the linear theory overshoots, whereas a plain sweep is always safe.
    const double moved = largest_departure(partition_.ranks(), phase_, swept, after);
    if (moved > longest_step) {
      next = vectors.between(map_.swept_state(), next, longest_step / moved);
      mixer_.forget();
    }
    course.state = std::exchange(state_, std::move(next));
    return error;
  }

  /// Aitken's factor for the next step, from how the step changed over the last move. The
  /// correction overshoots in a few modes, beside thin cells and walls that accommodate unevenly.
  /// The mixing removes those, but has no history while the flow is still moving far.
  [[nodiscard]] double relaxation(const Eigen::VectorXd& move,
                                  const Eigen::VectorXd& change) const {
    constexpr double least = 0.15;
    const double factor = -mixer_.dot(move, change) / mixer_.dot(change, change);
    return factor > 0 ? std::clamp(factor, least, 1.0) : 1;
  }

  [[nodiscard]] Anderson make_mixer() const {
    const StateLayout& layout = map_.layout();
    return {layout.vectors(), map_.weights(),
            mixing_depth(static_cast<double>(layout.whole_size()))};
  }

  /// Once the flow has moved on, the correction and the mixing's history describe another map.
  void follow(const MomentField& now, std::vector<double>& residuals) {
    // In a thick domain a small error in the fluxes' slopes outweighs the diffusion.
    const double allowed =
        std::min(0.2, (space_.mesh.axes().size() == 1 ? 1 : 3) / plan_.scales.thickness);
    const double moved = linearised_.empty()
                             ? unbounded
                             : largest_departure(partition_.ranks(), phase_, linearised_, now);
    if (moved < allowed) return;
    // Beyond one dimension the factors cost many sweeps, so they are kept while they serve. Nor do
    // a few thin cells call for new ones: those are left to the mixing, which needs its history.
    if (space_.mesh.axes().size() > 1 && corrects() && moved < longest_step) {
      const std::size_t n = residuals.size();
      const bool serves = n < 4 || residuals[n - 1] < 0.25 * residuals[n - 4];
      if (serves || mean_departure(partition_, phase_, linearised_, now) < allowed) return;
    }
    residuals.clear();
    linearised_ = now;
    mixer_.forget();
    if (corrects()) correction_->linearise(linearised_, map_.inertia(), pulse_);
  }

  const Plan& plan_;
  const Discretisation& space_;
  const Partition& partition_;
  const PhaseSpace& phase_;
  const Boundaries& boundaries_;
  Chambers chambers_;
  std::unique_ptr<MomentModel> model_;
  SweepMap map_;
  Anderson mixer_;
  std::optional<Correction> correction_;
  Eigen::VectorXd state_;
  MomentField moments_, faces_, linearised_;
  mutable MomentField all_moments_;  ///< once they have been asked for
  std::vector<double> arrivals_;
  Acceleration acceleration_ = Acceleration::full;
  bool noisy_ = false;  ///< single precision has stalled
  bool needs_correction_ = true;
  Pulse pulse_;
  std::int64_t sweeps_ = 0;
};

}  // namespace

std::unique_ptr<ModelSolver> make_model_solver(const Plan& plan, const Partition& partition,
                                               const PhaseSpace& phase,
                                               const Boundaries& boundaries,
                                               const CollisionModel& collisions) {
  return std::make_unique<MixedSweeps>(plan, partition, phase, boundaries, collisions);
}

}  // namespace rarefy
