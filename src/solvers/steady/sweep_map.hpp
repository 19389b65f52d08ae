#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "solvers/steady/boundary_states.hpp"
#include "solvers/steady/chambers.hpp"
#include "solvers/steady/cheap_model.hpp"
#include "solvers/steady/sweeper.hpp"
#include "solvers/steady/synthetic.hpp"

namespace rarefy {

/// One sweep with the cheap model and its correction, as a map from a state to a better one. A
/// state is each point's moments, followed by the boundary states.
class SweepMap {
 public:
  SweepMap(const Domain& domain, CollisionOperator& collisions, const CheapModel& model,
           const Chambers& chambers);

  /// To be called when the ranks' slabs have changed.
  void lay_out();

  /// The state with these moments, in which the gas next to each boundary is their Maxwellian.
  [[nodiscard]] Eigen::VectorXd state_of(const std::vector<MomentVector>& moments);
  [[nodiscard]] std::vector<MomentVector> moments_in(const Eigen::VectorXd& state) const;
  /// The reciprocal of each entry's usual size.
  [[nodiscard]] Eigen::VectorXd weights() const;

  /// Collective. Leaves the swept distribution in f, and its moments in `swept`.
  Eigen::VectorXd operator()(const Eigen::VectorXd& state, const Distribution& f,
                             const Distribution& deferred, const Synthetic* synthetic,
                             std::vector<MomentVector>& swept);

  /// The state after the last sweep, before any correction.
  [[nodiscard]] const Eigen::VectorXd& swept_state() const { return swept_state_; }

  /// Collective. The moments of the last sweep's face distributions, with the inflow that its own
  /// outflow calls for, so that no mass crosses a wall.
  [[nodiscard]] std::vector<MomentVector> face_moments();

 private:
  [[nodiscard]] Eigen::Index boundary_start() const {
    return Eigen::Index{moment_count} * domain_.points();
  }
  template <class Action>
  void for_each_boundary(Action action);
  /// Collective. Sets the boundary part of a state from every rank's faces.
  void gather(Eigen::VectorXd& state);
  /// Collective. Hands this rank's boundary states to the others.
  void share(double* states) const;
  /// The flux moments of what enters at this rank's boundary points in a state.
  std::vector<MomentVector> inflow(const Eigen::VectorXd& state);
  void fill_sources(const Eigen::VectorXd& state, const Distribution& f,
                    const Distribution& deferred);
  void copy_interior(const Distribution& f);
  void restore_mass(Eigen::VectorXd& state) const;

  const Domain& domain_;
  CollisionOperator& collisions_;
  const CheapModel& model_;
  const Chambers& chambers_;
  BoundaryStates states_;
  std::optional<Sweeper> sweeper_;
  std::vector<Frequency> frequencies_;
  Distribution faces_, scratch_;
  Kokkos::Experimental::UniqueToken<Space> tokens_;
  Eigen::VectorXd swept_state_;
};

}  // namespace rarefy
