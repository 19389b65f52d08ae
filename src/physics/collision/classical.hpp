#pragma once

#include <complex>
#include <vector>

#include "physics/collision/kernel.hpp"
#include "physics/velocity/grid.hpp"

namespace rarefy {

/// The classical spectral method (Pareschi and Russo, 2000), as a baseline: the double sum
///   Q_k = Sum_{l + m = k} (beta(l, m) - beta(m, m)) G_l F_m
/// over stored kernel modes. Its time and memory go as N^2d, so it suits N up to 16 in 3D.
class ClassicalOperator {
 public:
  /// The grid must be uniform and unfolded. The modes beta are integrated with level M.
  ClassicalOperator(const VelocityGrid& grid, const SeparableKernel& kernel, int level);

  /// Q(f, g), in which molecules of g are scattered by those of f.
  void evaluate(const double* f, const double* g, double* q) const;

 private:
  using Spectrum = std::vector<std::complex<double>>;

  /// A plain DFT, one axis at a time.
  [[nodiscard]] Spectrum transform(Spectrum values, int sign) const;

  std::array<int, 3> n_;
  std::size_t size_;
  std::vector<double> beta_;  ///< [l][m]
  std::vector<double> loss_;  ///< beta(m, m)
};

}  // namespace rarefy
