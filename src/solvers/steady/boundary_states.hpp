#pragma once

#include <vector>

#include "solvers/diagnostics/domain.hpp"

namespace rarefy {

/// What one sweep hands to the next at the boundaries, as one short vector: nothing for a
/// reservoir, the arriving flux for a diffuse wall, and half of f for the rest.
class BoundaryStates {
 public:
  explicit BoundaryStates(const Domain& domain);

  /// Where a boundary point's state starts; with the number of them, the whole size.
  [[nodiscard]] std::size_t offset(int boundary) const { return offsets_[boundary]; }
  [[nodiscard]] std::size_t size() const { return offsets_.back(); }
  /// The boundary point whose state decides what enters at this one.
  [[nodiscard]] int source(int boundary) const;

  /// From a face distribution whose outgoing half is set. A zero-gradient face takes its incoming
  /// half from there too.
  void gather(int boundary, const double* face, double* states) const;
  /// Fills the incoming half. `scratch` has room for two distributions.
  void emit(int boundary, const double* states, double* face, double* scratch) const;

  /// For each entry, the reciprocal of its usual size at unit density.
  [[nodiscard]] std::vector<double> weights() const;

  /// The nodes that leave the gas at a boundary point, or enter it.
  [[nodiscard]] const std::vector<NodeRun>& nodes(int boundary, bool leaving) const;

 private:
  [[nodiscard]] const std::vector<NodeRun>& kept(int boundary) const;

  const Domain& domain_;
  std::vector<std::size_t> offsets_{0};
  std::array<std::vector<NodeRun>, 6> halves_;
};

}  // namespace rarefy
