#pragma once

#include <memory>
#include <span>
#include <vector>

#include "base/core/archive.hpp"
#include "base/core/pulse.hpp"
#include "physics/boundary/boundary.hpp"
#include "physics/collision/model.hpp"
#include "physics/force/force.hpp"
#include "setup/plan/plan.hpp"
#include "space/partition/sampled_rows.hpp"

namespace rarefy {

/// The steady solver's inner problem,
///   inertia f + v . grad f = Q_model(f) + deferred,
/// by sweeps, the macroscopic correction and Anderson's mixing. Its state is the 14 moments at each
/// point and the boundary states, of which each rank holds its own; f is made anew by each sweep.
/// The inertia is 0 but in a stage of an implicit time step. Moments that it takes or gives are
/// this rank's unless it says otherwise, and calls are collective.
class ModelSolver {
 public:
  struct Outcome {
    double error = 0;  ///< what remains, relative to the flow's signal; infinite if it broke down
    int sweeps = 0;
  };

  /// Sweeps go on until the error has fallen by `reduction`, or below `enough`, or `most` times.
  struct Aim {
    double reduction = 0, enough = 0;
    int most = 0;
    /// About the error to begin with. While that is far above rounding, sweeps may be in single
    /// precision; with 0 they never are.
    double expected = 0;
  };

  virtual ~ModelSolver() = default;

  /// Starts from these moments, with each closed chamber scaled to its initial mass.
  virtual void start(Moments moments) = 0;
  /// Makes the mass that these moments at every point put in each closed chamber its initial mass.
  virtual void hold_mass_of(Moments moments) = 0;
  /// The correction is left out unless it is `needed`. Set this before a load().
  virtual void set_inertia(double inertia, bool needed) = 0;
  /// The next solve() begins from the state, which a guess may replace: any linear combination of
  /// earlier ones.
  [[nodiscard]] virtual std::span<double> state() = 0;
  /// Makes the state a multiple of an earlier one, except in closed chambers.
  virtual void set_state(std::span<const double> earlier, double multiple) = 0;
  /// Where this rank's part starts in the whole state.
  [[nodiscard]] virtual std::size_t state_offset() const = 0;
  /// The moments in the state, at every point.
  [[nodiscard]] virtual MomentField guessed_moments() const = 0;
  /// The last sweep leaves its samples in `f`.
  virtual Outcome solve(const SampledRows& f, const SampledRows& deferred, const Aim& aim) = 0;
  /// Takes other samples, by a sweep from the state that changes nothing else. It is in double
  /// precision if it must be `exact`, and otherwise as the last one was.
  virtual void sample(const SampledRows& f, const SampledRows& deferred, bool exact) = 0;
  /// Turns the case's own Q, in gas with these moments, into what the model leaves out: Q -
  /// Q_model, and the force's action on f - M. The rate must exist. Threads may call it.
  virtual void keep_unmodelled(Moments m, const Force& force, const PointRate& rate) const = 0;

  /// Gives up the correction, and after that the mixing. False when nothing is left to give up.
  virtual bool retreat() = 0;
  /// Takes up again what was given up, as the flow settles. False if nothing was.
  virtual bool regain() = 0;
  /// Whether the correction is in use: the grid may not allow it, or it may have been given up.
  [[nodiscard]] virtual bool corrects() const = 0;
  /// It is called between sweeps.
  virtual void set_pulse(const Pulse& pulse) = 0;
  /// Since it was made.
  [[nodiscard]] virtual std::int64_t sweeps() const = 0;
  /// To be called when the ranks' subdomains have changed from these.
  virtual void lay_out(const Subdomains& old) = 0;

  /// Of f after the last sweep. This call alone is not collective.
  [[nodiscard]] virtual const MomentField& moments() const = 0;
  /// The same, at every point.
  [[nodiscard]] virtual const MomentField& all_moments() const = 0;
  /// Of the face distributions, at every boundary point.
  [[nodiscard]] virtual const MomentField& faces() const = 0;
  /// As traced_arrivals() gives them; none if the sweep left all of f.
  [[nodiscard]] virtual const std::vector<double>& arrivals() const = 0;

  virtual void save(ArchiveWriter& archive) const = 0;
  virtual void load(ArchiveReader& archive) = 0;
};

/// It starts from first_guess(). The arguments must outlive it.
std::unique_ptr<ModelSolver> make_model_solver(const Plan& plan, const Partition& partition,
                                               const PhaseSpace& phase,
                                               const Boundaries& boundaries,
                                               const CollisionModel& collisions);

}  // namespace rarefy
