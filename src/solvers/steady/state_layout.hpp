#pragma once

#include <Eigen/Core>
#include <vector>

#include "base/linear/shared_vectors.hpp"
#include "solvers/steady/boundary_states.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// How the inner iteration's state is laid out. Each cell has its points' moments, and then its
/// boundary points' states. A rank holds its own cells' part, and places are counted within that.
class StateLayout {
 public:
  /// The arguments must outlive it.
  StateLayout(const Partition& partition, const PhaseSpace& phase, const BoundaryStates& states);

  /// The length of the whole state, and where this rank's part starts in it.
  [[nodiscard]] std::size_t whole_size() const { return starts_.back(); }
  [[nodiscard]] std::size_t first() const { return starts_[partition_.subdomains().begin()]; }
  [[nodiscard]] SharedVectors vectors() const;

  /// Where the moments of one of this rank's rows start.
  [[nodiscard]] std::size_t point(int row) const;
  /// The same of a boundary point's state, which is meaningful only if it is this rank's.
  [[nodiscard]] std::size_t boundary(int boundary) const;

  [[nodiscard]] MomentField moments_in(const Eigen::VectorXd& state) const;
  /// A state with these moments, and the rest unset.
  [[nodiscard]] Eigen::VectorXd with_moments(Moments moments) const;

  /// Collective. Brings a state from the `old` subdomains.
  [[nodiscard]] Eigen::VectorXd moved(const Subdomains& old, const Eigen::VectorXd& state) const;
  /// This rank's part of a state as checkpoints of format 1 have it: all the moments, and then the
  /// boundary states as `stored` lays them out.
  [[nodiscard]] Eigen::VectorXd migrated(ArchiveReader& archive,
                                         const BoundaryStates& stored) const;

 private:
  [[nodiscard]] Eigen::Index own_size() const {
    return static_cast<Eigen::Index>(starts_[partition_.subdomains().end()] - first());
  }

  const Partition& partition_;
  const Discretisation& space_;
  const BoundaryStates& states_;
  std::size_t components_, point_size_;
  std::vector<std::size_t> starts_;  ///< of each cell, in the whole state
};

}  // namespace rarefy
