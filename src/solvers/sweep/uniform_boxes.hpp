#pragma once

#include <array>
#include <complex>
#include <vector>

#include "solvers/sweep/mapped_cell.hpp"

namespace rarefy {

/// The fast path of MappedMesh, for an oscillation of uniform gas in flat boxes of one to three
/// axes. With one nu in the whole cell, its matrix is diagonal in the eigenvectors of
/// Element::advection() along each axis.
class UniformBoxes {
 public:
  /// The discretisation must outlive it.
  explicit UniformBoxes(const Discretisation& space);

  /// One pass, on values that are laid out as BundleCarrier has them. The lanes must fly into one
  /// octant. `losses` are nu + i omega, and `ends` is a thread's room.
  void sweep(const LaneFlight& flight, const ComplexLanes& losses, ComplexLanes* values,
             std::vector<ComplexLanes>& ends) const;

 private:
  using Matrix = std::array<std::array<std::complex<double>, 4>, 4>;
  /// A line of points, for flight toward its high end or its low one.
  struct Line {
    Matrix to_modes, to_points;
    std::array<double, 4> inflow, trace;
  };

  template <int Axes, int Side>
  void cross(const LaneFlight& flight, const ComplexLanes& losses, ComplexLanes* values,
             ComplexLanes* ends) const;

  const Discretisation& space_;
  std::array<std::complex<double>, 4> eigenvalues_{};
  std::array<Line, 2> lines_{};           ///< by the side through which the nodes leave
  std::vector<std::vector<int>> orders_;  ///< of the cells from upwind, by those sides as bits
};

}  // namespace rarefy
