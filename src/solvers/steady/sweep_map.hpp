#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "base/core/aligned.hpp"
#include "base/parallel/exchange.hpp"
#include "base/parallel/workers.hpp"
#include "solvers/correction/correction.hpp"
#include "solvers/steady/face_rows.hpp"
#include "solvers/steady/state_layout.hpp"
#include "solvers/sweep/sweeper.hpp"

namespace rarefy {

/// One sweep with the moment model and its correction, as a map from a state to a better one.
/// States and moments are this rank's unless it says otherwise, and calls are collective.
class SweepMap {
 public:
  SweepMap(const Plan& plan, const Partition& partition, const Boundaries& boundaries,
           const MomentModel& model, const Chambers& chambers);

  /// To be called when the ranks' subdomains have changed.
  void lay_out();
  [[nodiscard]] const StateLayout& layout() const { return layout_; }

  /// What an implicit stage adds to nu.
  void set_inertia(double inertia) { inertia_ = inertia; }
  [[nodiscard]] double inertia() const { return inertia_; }

  /// Whether sweeps can be in single precision, at about half the cost; and whether the next are.
  [[nodiscard]] bool offers_single() const {
    return !plan_.geometry.mapped() && space_.mesh.axes().size() > 1;
  }
  void set_single(bool single);

  /// The state with these moments, in which the gas next to each boundary is their Maxwellian.
  [[nodiscard]] Eigen::VectorXd state_of(Moments moments);
  /// Scales each closed chamber to its initial mass.
  void restore_mass(Eigen::VectorXd& state) const;
  /// The reciprocal of each entry's usual size.
  [[nodiscard]] Eigen::VectorXd weights() const;

  /// Leaves samples of the swept distribution in `f`.
  Eigen::VectorXd operator()(const Eigen::VectorXd& state, const SampledRows& f,
                             const SampledRows& deferred, Correction* correction);

  // Of the last sweep.

  [[nodiscard]] const MomentField& swept_moments() const { return swept_; }
  /// Before any correction.
  [[nodiscard]] const Eigen::VectorXd& swept_state() const { return swept_state_; }
  /// At every boundary point: the moments of the face distribution, with the inflow that its own
  /// outflow calls for, so that no mass crosses a wall.
  [[nodiscard]] MomentField face_moments();
  /// Of the cells beside vessels' openings, and behind zero-gradient faces.
  [[nodiscard]] SampledRows edge_rows() const {
    return {edges_->samples, partition_, edges_->rows};
  }
  /// The molecules that reach each boundary point, per area and time, species by species.
  [[nodiscard]] std::vector<double> arrivals();

 private:
  struct Work {
    std::unique_ptr<MomentModel::Local> local;
    Buffer<double> scratch;  ///< room for two distributions
  };

  template <class Action>
  void for_each_boundary(Action action);
  /// Calls action(boundary, the state that it emits from, scratch).
  template <class Action>
  void for_each_emitter(const Eigen::VectorXd& state, Action action);
  /// Sets the boundary part of a state from the face distributions.
  void gather(Eigen::VectorXd& state);
  void link_partners();
  void set_gains(Moments moments);
  void copy_interior();

  const Plan& plan_;
  const Discretisation& space_;
  const Partition& partition_;
  const Boundaries& boundaries_;
  const PhaseSpace& phase_;
  const Chambers& chambers_;
  BoundaryStates states_;
  StateLayout layout_;
  std::unique_ptr<Sweeper> sweeper_;
  std::optional<Gains> gains_;
  std::optional<FaceRows> faces_;
  bool faces_filled_ = false;  ///< with the inflows that never change
  std::optional<TappedCells> edges_;
  /// The states of the periodic faces' partners, and where each boundary point's lies among them.
  Exchange from_partners_;
  std::vector<double> partners_;
  std::vector<std::size_t> partner_places_;
  Workers<Work> workers_;
  MomentField swept_;
  Eigen::VectorXd swept_state_;
  double inertia_ = 0;
  bool single_ = false;
};

}  // namespace rarefy
