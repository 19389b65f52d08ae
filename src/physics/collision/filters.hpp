#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "base/core/vector.hpp"
#include "physics/collision/kernel.hpp"
#include "physics/velocity/grid.hpp"

namespace rarefy {

/// The wavenumber of a Fourier mode along an axis, counted in the transform's order.
inline double wavenumber(const AxisShape& shape, int mode) {
  return (2 * mode <= shape.modes ? mode : mode - shape.modes) * pi / shape.half_width;
}

/// A mode's weight, among `modes`, in a series for something narrower than the modes resolve. It
/// keeps the moments up to the fifth, and falls so smoothly that the series hardly ripples.
inline double smoothing(int mode, int modes) {
  return std::exp(-8 * std::pow(2.0 * mode / modes, 6));
}

/// The two real, even filters of each direction e and kernel term:
///   a_e(k) = Int |rho|^(d-2) a(rho) cos(rho k.e) over [-R, R],
///   b_e(k) = Int b(|y|) cos(k.y) over the y perpendicular to e with |y| < R.
/// Each depends on one number, and is tabulated as a piecewise polynomial of it.
class FilterTables {
 public:
  /// `rough` tables are good to single precision only, and quicker.
  FilterTables(const SeparableKernel& kernel, const VelocityGrid& grid, bool rough);

  /// Writes the filters, scaled to at most 1, to position[mode]. The Nyquist modes are left alone.
  template <class Real>
  void fill(const Vector& direction, int term, const std::vector<int>& position, Real* a,
            Real* b) const;

  /// What a_e b_e was divided by.
  [[nodiscard]] double scale(int term) const { return a_[term].scale * b_[term].scale; }
  [[nodiscard]] int terms() const { return static_cast<int>(a_.size()); }

 private:
  struct Table {
    std::vector<double> coefficients;  ///< [piece][power], on [-1, 1]
    double scale = 0;
  };

  [[nodiscard]] std::vector<Table> tabulate(const RadialFactors& factors, bool bessel,
                                            double largest) const;
  template <int Powers>
  void evaluate(const Table& table, const double* arguments, int count, double* values) const;

  static constexpr int rough_powers = 7, exact_powers = 14;
  int powers_;
  double piece_width_;
  std::array<std::vector<double>, 3> wavenumbers_;
  std::vector<Table> a_, b_;
};

}  // namespace rarefy
