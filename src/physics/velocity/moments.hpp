#pragma once

#include <array>

#include "physics/velocity/grid.hpp"

// Moments and polynomials on the velocity grid. Both are taken one axis at a time, so that each
// costs a few operations a node whatever the number of terms.

namespace rarefy {

/// The scaled velocity xi = (v - origin) / speed. The origin is 0 along a mirrored axis.
struct Frame {
  Vector origin{};
  double speed = 1;
};

/// A frame in which xi is of order 1 across the grid.
Frame grid_frame(const VelocityGrid& grid);

inline constexpr int max_degree = 4;

/// One number for each monomial xi_x^a xi_y^b xi_z^c: its moment, or its coefficient.
class Monomials {
 public:
  double& operator()(int a, int b, int c) { return values_[(a * side + b) * side + c]; }
  double operator()(int a, int b, int c) const { return values_[(a * side + b) * side + c]; }
  /// The entry of xi_axis^power.
  double& along(int axis, int power) { return values_[power * strides[axis]]; }
  [[nodiscard]] double along(int axis, int power) const { return values_[power * strides[axis]]; }
  /// The entry of xi_first xi_second^power.
  double& mixed(int first, int second, int power) {
    return values_[strides[first] + power * strides[second]];
  }
  [[nodiscard]] double mixed(int first, int second, int power) const {
    return values_[strides[first] + power * strides[second]];
  }

 private:
  static constexpr int side = max_degree + 1;
  static constexpr std::array<int, 3> strides = {side * side, side, 1};
  std::array<double, static_cast<std::size_t>(side) * side * side> values_{};
};

/// The integrals of f times each monomial up to `degree` (2 to 4).
Monomials moments(const VelocityGrid& grid, const Frame& frame, const double* f, int degree);

/// A product of one function of each velocity component, given on the axes' nodes.
using Separable = std::array<std::array<double, max_axis_nodes>, 3>;

/// result = start + weight x polynomial, where `degree` is 0 to 4. `start` may be null, or
/// `result`.
void add_product(const VelocityGrid& grid, const Separable& weight, const Frame& frame,
                 const Monomials& polynomial, int degree, const double* start, double* result);

/// The integrals of one factor times xi^0, xi^1, ...
using AxisMoments = std::array<double, 2 * max_degree + 3>;

/// With a `sign`, over the nodes on that side of v = 0 alone.
AxisMoments axis_moments(const VelocityGrid& grid, const Separable& weight, const Frame& frame,
                         int component, int sign = 0);

/// The integral of the whole product times xi_x^a xi_y^b xi_z^c, from each component's moments.
inline double separable_moment(const VelocityGrid& grid, const std::array<AxisMoments, 3>& factors,
                               int a, int b, int c) {
  if (!grid.cylindrical()) return factors[0][a] * factors[1][b] * factors[2][c];
  return b % 2 == 0 && c % 2 == 0 ? factors[0][a] * factors[1][b + c] : 0;
}

/// The integral of |f|.
double absolute_integral(const VelocityGrid& grid, const double* f);

}  // namespace rarefy
