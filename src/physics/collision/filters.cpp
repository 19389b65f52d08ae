#include "physics/collision/filters.hpp"

#include <cmath>

namespace rarefy {
namespace {

/// The coefficients of the polynomial through (t_i, values_i), in place (Bjorck and Pereyra, 1970).
void interpolate_in_place(const std::vector<double>& t, double* values) {
  const int n = static_cast<int>(t.size());
  for (int k = 1; k < n; ++k) {
    for (int i = n - 1; i >= k; --i) values[i] = (values[i] - values[i - 1]) / (t[i] - t[i - k]);
  }
  for (int k = n - 2; k >= 0; --k) {
    for (int i = k; i < n - 1; ++i) values[i] -= t[k] * values[i + 1];
  }
}

}  // namespace

FilterTables::FilterTables(const SeparableKernel& kernel, const VelocityGrid& grid, bool rough)
    : powers_(rough ? rough_powers : exact_powers), piece_width_(2 / grid.radius()) {
  for (int a = 0; a < 3; ++a) {
    const AxisShape& shape = grid[a].shape;
    for (int i = 0; i < shape.modes; ++i) wavenumbers_[a].push_back(wavenumber(shape, i));
  }
  a_ = tabulate(kernel.a, false, largest_wavenumber(grid));
  b_ = tabulate(kernel.b, grid.dimensions() == 3, largest_wavenumber(grid));
}

std::vector<FilterTables::Table> FilterTables::tabulate(const RadialFactors& factors, bool bessel,
                                                        double largest) const {
  const int pieces = 1 + static_cast<int>(largest / piece_width_);
  std::vector<double> chebyshev(powers_);
  for (int i = 0; i < powers_; ++i) chebyshev[i] = std::cos(pi * (i + 0.5) / powers_);

  std::vector<Table> tables(factors.terms.size());
  for (std::size_t t = 0; t < tables.size(); ++t) {
    tables[t].coefficients.resize(static_cast<std::size_t>(pieces) * powers_);
    for (const double value : factors.terms[t]) tables[t].scale += std::abs(value);
    if (tables[t].scale == 0) tables[t].scale = 1;
  }
  for (int entry = 0; entry < pieces * powers_; ++entry) {
    const int piece = entry / powers_;
    const double k = piece_width_ * (piece + 0.5 + 0.5 * chebyshev[entry % powers_]);
    for (std::size_t i = 0; i < factors.radii.size(); ++i) {
      const double wave = bessel ? j0(k * factors.radii[i]) : std::cos(k * factors.radii[i]);
      for (std::size_t t = 0; t < tables.size(); ++t) {
        tables[t].coefficients[entry] += wave * factors.terms[t][i] / tables[t].scale;
      }
    }
  }
  for (Table& table : tables) {
    table.scale *= bessel ? 2 * pi : 2;
    for (std::ptrdiff_t piece = 0; piece < pieces; ++piece) {
      interpolate_in_place(chebyshev, table.coefficients.data() + piece * powers_);
    }
  }
  return tables;
}

template <int Powers>
void FilterTables::evaluate(const Table& table, const double* arguments, int count,
                            double* values) const {
  for (int i = 0; i < count; ++i) {
    const auto piece = static_cast<std::ptrdiff_t>(arguments[i]);
    const double t = 2 * (arguments[i] - static_cast<double>(piece)) - 1;
    const double* coefficients = table.coefficients.data() + piece * Powers;
    double value = coefficients[Powers - 1];
    for (int p = Powers - 2; p >= 0; --p) value = value * t + coefficients[p];
    values[i] = value;
  }
}

template <class Real>
void FilterTables::fill(const Vector& direction, int term, const std::vector<int>& position,
                        Real* a, Real* b) const {
  const auto& [kx, ky, kz] = wavenumbers_;
  const int nx = static_cast<int>(kx.size()), ny = static_cast<int>(ky.size());
  const int nz = static_cast<int>(kz.size());
  const auto look_up = powers_ == rough_powers ? &FilterTables::evaluate<rough_powers>
                                               : &FilterTables::evaluate<exact_powers>;
  const double per_piece = 1 / piece_width_;
  std::array<double, max_axis_nodes> along, across;
  // The filters are even, so each value serves k and -k.
  for (int i = 0; 2 * i < nx; ++i) {
    for (int j = 0; j < ny; ++j) {
      if (2 * j == ny) continue;
      for (int k = 0; k < nz; ++k) {
        const Vector wave{kx[i], ky[j], kz[k]};
        const double parallel = dot(wave, direction);
        along[k] = per_piece * std::abs(parallel);
        across[k] = per_piece * std::sqrt(std::abs(dot(wave, wave) - square(parallel)));
      }
      (this->*look_up)(a_[term], along.data(), nz, along.data());
      (this->*look_up)(b_[term], across.data(), nz, across.data());
      const int row = (i * ny + j) * nz, opposite = ((nx - i) % nx * ny + (ny - j) % ny) * nz;
      for (int k = 0; k < nz; ++k) {
        if (2 * k == nz) continue;
        const int here = position[row + k], there = position[opposite + (k == 0 ? 0 : nz - k)];
        a[here] = a[there] = static_cast<Real>(along[k]);
        b[here] = b[there] = static_cast<Real>(across[k]);
      }
    }
  }
}

template void FilterTables::fill(const Vector&, int, const std::vector<int>&, float*, float*) const;
template void FilterTables::fill(const Vector&, int, const std::vector<int>&, double*,
                                 double*) const;

}  // namespace rarefy
