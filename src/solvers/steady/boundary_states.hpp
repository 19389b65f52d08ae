#pragma once

#include <vector>

#include "physics/boundary/boundary.hpp"
#include "space/element/discretisation.hpp"

namespace rarefy {

/// What one sweep hands to the next at the boundaries, as one short vector: nothing for a
/// reservoir, the arriving flux for a diffuse wall, and half of f for the rest.
class BoundaryStates {
 public:
  BoundaryStates(const Discretisation& space, const VelocityGrid& grid,
                 const std::vector<Boundary>& boundaries);

  /// Where a boundary point's state starts; with the number of them, the whole size.
  [[nodiscard]] std::size_t offset(int boundary) const { return offsets_[boundary]; }
  [[nodiscard]] std::size_t size() const { return offsets_.back(); }

  /// From a face distribution whose outgoing half is set. A zero-gradient face takes its incoming
  /// half from there too.
  void gather(int boundary, const double* face, double* states) const;
  /// Fills the incoming half. `scratch` has room for two distributions.
  void emit(int boundary, const double* states, double* face, double* scratch) const;

  /// For each entry, the reciprocal of its usual size at unit density and this thermal speed.
  [[nodiscard]] std::vector<double> weights(double speed) const;

  /// The nodes that leave the gas at a boundary point, or enter it.
  [[nodiscard]] const std::vector<NodeRun>& nodes(int boundary, bool leaving) const;

 private:
  [[nodiscard]] const std::vector<NodeRun>& kept(int boundary) const;

  const Discretisation& space_;
  const VelocityGrid& grid_;
  const std::vector<Boundary>& boundaries_;
  std::vector<std::size_t> offsets_{0};
  std::array<std::vector<NodeRun>, 6> halves_;  ///< by side_index(): the nodes that fly that way
};

}  // namespace rarefy
