#include "physics/collision/classical.hpp"

#include <numeric>

#include "physics/collision/directions.hpp"
#include "physics/collision/filters.hpp"

namespace rarefy {

ClassicalOperator::ClassicalOperator(const VelocityGrid& grid, const SeparableKernel& kernel,
                                     int level)
    : n_(grid.counts()), size_(grid.size()), beta_(size_ * size_), loss_(size_) {
  const FilterTables tables(kernel, grid, false);
  const DirectionSet directions(grid.dimensions(), {level}, {});
  std::vector<int> position(size_);
  std::iota(position.begin(), position.end(), 0);
  std::vector<double> a(size_), b(size_);
  for (int e = 0; e < directions.size(); ++e) {
    for (int term = 0; term < tables.terms(); ++term) {
      tables.fill(directions[e], term, position, a.data(), b.data());
      for (std::size_t l = 0; l < size_; ++l) {
        const double factor = directions.weights(level)[e] * tables.scale(term) * a[l];
        for (std::size_t m = 0; m < size_; ++m) beta_[l * size_ + m] += factor * b[m];
      }
    }
  }
  for (std::size_t m = 0; m < size_; ++m) loss_[m] = beta_[m * size_ + m];
}

ClassicalOperator::Spectrum ClassicalOperator::transform(Spectrum values, int sign) const {
  std::size_t stride = size_;
  for (const std::size_t n : n_) {
    stride /= n;
    Spectrum turns(n), result(size_);
    for (std::size_t j = 0; j < n; ++j) {
      turns[j] = std::polar(1.0, sign * 2 * pi * static_cast<double>(j) / static_cast<double>(n));
    }
    for (std::size_t point = 0; point < size_; ++point) {
      const std::size_t k = point / stride % n, line = point - k * stride;
      for (std::size_t j = 0; j < n; ++j)
        result[point] += turns[j * k % n] * values[line + j * stride];
    }
    values = result;
  }
  return values;
}

// The sum l + m wraps around, since Q is wanted at the grid's points.
void ClassicalOperator::evaluate(const double* f, const double* g, double* q) const {
  const Spectrum f_modes = transform({f, f + size_}, -1), g_modes = transform({g, g + size_}, -1);
  const auto [nx, ny, nz] = n_;
  Spectrum q_modes(size_);
  for (int l = 0; l < nx * ny * nz; ++l) {
    const double* beta = beta_.data() + l * size_;
    const int lx = l / (ny * nz), ly = l / nz % ny, lz = l % nz;
    for (int row = 0; row < nx * ny; ++row) {
      const int target = ((lx + row / ny) % nx * ny + (ly + row % ny) % ny) * nz;
      for (int mz = 0; mz < nz; ++mz) {
        const int m = row * nz + mz, kz = lz + mz < nz ? lz + mz : lz + mz - nz;
        q_modes[target + kz] += (beta[m] - loss_[m]) * g_modes[l] * f_modes[m];
      }
    }
  }
  const Spectrum values = transform(q_modes, 1);
  for (std::size_t v = 0; v < size_; ++v)
    q[v] = values[v].real() / square(static_cast<double>(size_));
}

}  // namespace rarefy
