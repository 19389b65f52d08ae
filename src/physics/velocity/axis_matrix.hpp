#pragma once

#include <array>
#include <vector>

#include "physics/velocity/grid.hpp"

namespace rarefy {

/// A dense matrix that acts along one axis of a three-dimensional array.
template <class Real>
struct AxisMatrix {
  AxisMatrix() = default;
  AxisMatrix(int row_count, int column_count)
      : rows(row_count), columns(column_count), values(static_cast<std::size_t>(rows) * columns) {}

  Real& operator()(int row, int column) { return values[row * columns + column]; }
  Real operator()(int row, int column) const { return values[row * columns + column]; }

  /// `counts` are the input's, with the last axis fastest. The arrays must not overlap.
  void apply(int axis, const std::array<int, 3>& counts, const Real* input, Real* output) const;

  int rows = 0;
  int columns = 0;
  std::vector<Real> values;
};

/// The Fourier series, from the kept points of the modes' grid to the axis's nodes.
AxisMatrix<double> interpolation_matrix(const VelocityAxis& axis);

/// From the nodes to the kept points of the modes' grid: the Fourier series of f, truncated.
AxisMatrix<double> projection_matrix(const VelocityAxis& axis);

/// -acceleration x d/dv on the nodes. It never amplifies: on half-range nodes it is upwinded.
AxisMatrix<double> acceleration_matrix(const VelocityAxis& axis, double acceleration);

/// (1 - time x matrix)^-1
AxisMatrix<double> resolvent(const AxisMatrix<double>& matrix, double time);

/// exp(time x matrix)
AxisMatrix<double> exponential(const AxisMatrix<double>& matrix, double time);

}  // namespace rarefy
