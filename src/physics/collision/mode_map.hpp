#pragma once

#include <array>
#include <vector>

#include "base/core/aligned.hpp"
#include "base/fft/transform.hpp"
#include "physics/velocity/axis_matrix.hpp"
#include "physics/velocity/equilibrium.hpp"
#include "physics/velocity/grid.hpp"

namespace rarefy {

/// Carries arrays between the nodes, where f is kept with its symmetry folded, and a transform's
/// whole uniform grid.
template <class Real>
class ModeMap {
 public:
  ModeMap(const VelocityGrid& grid, Transform<Real>& transform, int workers);

  /// The Fourier coefficients of f / scale, times the number of modes. Returns the scale.
  double analyse(int worker, const double* f, SplitComplex<Real>& spectrum);

  /// The same for a Maxwellian, from its known transform.
  double analyse(const Macro& state, SplitComplex<Real>& spectrum, bool smoothed = false) const;

  /// scale x the mean of `values` (a transform's output) over the symmetries, on the nodes.
  void to_nodes(int worker, const Real* values, double scale, double* result);

 private:
  struct Work {
    Buffer<Real> first, second;
    SplitComplex<Real> samples, transformed;
  };

  /// Maps work.first along every half-range axis, and leaves the answer there.
  void apply(const std::array<AxisMatrix<Real>, 3>& matrices, std::array<int, 3> counts,
             const std::array<int, 3>& order, Work& work) const;

  const VelocityGrid& grid_;
  Transform<Real>& transform_;
  std::array<int, 3> kept_counts_{};  ///< of the uniform grid, folded
  int kept_ = 1;
  std::array<AxisMatrix<Real>, 3> projection_, interpolation_;
  std::vector<int> unfolded_;  ///< for each place of the input, its kept point
  std::vector<int> turned_;    ///< for each place of the input, its place in the output
  std::vector<int> images_;    ///< [symmetry][kept point]: a place in the output
  Buffer<Real> ones_;
  std::vector<Work> work_;
};

}  // namespace rarefy
