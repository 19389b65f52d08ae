#include "physics/collision/mode_map.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "physics/collision/filters.hpp"

namespace rarefy {
namespace {

template <class Real>
AxisMatrix<Real> in_precision(const AxisMatrix<double>& matrix) {
  AxisMatrix<Real> result(matrix.rows, matrix.columns);
  std::transform(matrix.values.begin(), matrix.values.end(), result.values.begin(),
                 [](double value) { return static_cast<Real>(value); });
  return result;
}

/// Far below rounding, yet it keeps the arithmetic clear of denormal numbers, which are slow.
template <class Real>
constexpr double negligible = sizeof(Real) == sizeof(float) ? 1e-15 : 1e-40;

}  // namespace

template <class Real>
ModeMap<Real>::ModeMap(const VelocityGrid& grid, Transform<Real>& transform, int workers)
    : grid_(grid), transform_(transform) {
  std::array<int, 3> n{}, first{};
  std::size_t room = 1;
  for (int a = 0; a < 3; ++a) {
    n[a] = grid[a].shape.modes;
    first[a] = grid[a].shape.mirrored ? n[a] / 2 : 0;
    kept_counts_[a] = n[a] - first[a];
    kept_ *= kept_counts_[a];
    room *= std::max(kept_counts_[a], grid[a].size());
    if (grid[a].shape.side_nodes == 0) continue;
    projection_[a] = in_precision<Real>(projection_matrix(grid[a]));
    interpolation_[a] = in_precision<Real>(interpolation_matrix(grid[a]));
  }

  const Layout &input = transform.input(), &output = transform.output();
  unfolded_.resize(input.size);
  turned_.resize(input.size);
  ones_.resize(input.size);
  images_.resize(output.index.size());
  std::vector<int> found(kept_);
  for (int point = 0; point < n[0] * n[1] * n[2]; ++point) {
    const std::array<int, 3> at{point / (n[1] * n[2]), point / n[2] % n[1], point % n[2]};
    int kept = 0;
    for (int a = 0; a < 3; ++a) {
      kept = kept * kept_counts_[a] + (at[a] >= first[a] ? at[a] : n[a] - 1 - at[a]) - first[a];
    }
    unfolded_[input.index[point]] = kept;
    turned_[input.index[point]] = output.index[point];
    ones_[input.index[point]] = 1;
    images_[found[kept]++ * kept_ + kept] = output.index[point];
  }
  const Work work{Buffer<Real>(room), Buffer<Real>(room), SplitComplex<Real>(input.size),
                  SplitComplex<Real>(output.size)};
  work_.assign(workers, work);
}

template <class Real>
void ModeMap<Real>::apply(const std::array<AxisMatrix<Real>, 3>& matrices,
                          std::array<int, 3> counts, const std::array<int, 3>& order,
                          Work& work) const {
  for (const int a : order) {
    if (matrices[a].rows == 0) continue;
    matrices[a].apply(a, counts, work.first.data(), work.second.data());
    counts[a] = matrices[a].rows;
    work.first.swap(work.second);
  }
}

// The forward transform of real data is the conjugate of the inverse one.
template <class Real>
double ModeMap<Real>::analyse(int worker, const double* f, SplitComplex<Real>& spectrum) {
  Work& work = work_[worker];
  const int nodes = grid_.size();
  double scale = absolute_integral(grid_, f);
  for (int a = 0; a < 3; ++a) scale /= grid_[a].shape.spacing();
  const double factor = scale > 1e-290 ? 1 / scale : 0;
  Real* scaled = work.first.data();
  for (int v = 0; v < nodes; ++v) scaled[v] = static_cast<Real>(factor * f[v] + negligible<Real>);
  apply(projection_, grid_.counts(), {0, 1, 2}, work);

  const std::size_t places = unfolded_.size();
  for (std::size_t i = 0; i < places; ++i) work.samples.re[i] = work.first[unfolded_[i]];
  const Real* zeros = work.samples.im.data();
  transform_.inverse(worker, ones_.data(), work.samples, zeros, work.samples, work.transformed);
  for (std::size_t i = 0; i < places; ++i) {
    spectrum.re[i] = work.transformed.re[turned_[i]];
    spectrum.im[i] = -work.transformed.im[turned_[i]];
  }
  return scale;
}

template <class Real>
double ModeMap<Real>::analyse(const Macro& state, SplitComplex<Real>& spectrum,
                              bool smoothed) const {
  std::array<std::array<std::complex<double>, max_axis_nodes>, 3> factors;
  double scale = state.density;
  for (int a = 0; a < 3; ++a) {
    const AxisShape& shape = grid_[a].shape;
    scale /= shape.spacing();
    for (int i = 0; i < shape.modes; ++i) {
      const double k = wavenumber(shape, i);
      const double share = smoothed ? smoothing(std::min(i, shape.modes - i), shape.modes) : 1;
      const double size = share * std::exp(-0.5 * state.theta * k * k);
      factors[a][i] = std::polar(size > negligible<Real> ? size : 0.0,
                                 -k * (state.velocity[a] - shape.point(0)));
    }
  }
  const int* place = transform_.input().index.data();
  for (int i = 0; i < grid_[0].shape.modes; ++i) {
    for (int j = 0; j < grid_[1].shape.modes; ++j) {
      const std::complex<double> xy = factors[0][i] * factors[1][j];
      for (int k = 0; k < grid_[2].shape.modes; ++k, ++place) {
        const double re = factors[2][k].real(), im = factors[2][k].imag();
        spectrum.re[*place] = static_cast<Real>(xy.real() * re - xy.imag() * im + negligible<Real>);
        spectrum.im[*place] = static_cast<Real>(xy.real() * im + xy.imag() * re + negligible<Real>);
      }
    }
  }
  return scale;
}

template <class Real>
void ModeMap<Real>::to_nodes(int worker, const Real* values, double scale, double* result) {
  Work& work = work_[worker];
  const int kept = kept_, mirrors = static_cast<int>(images_.size()) / kept;
  Real* folded = work.first.data();
  for (int point = 0; point < kept; ++point) folded[point] = values[images_[point]];
  for (std::ptrdiff_t mirror = 1; mirror < mirrors; ++mirror) {
    const int* image = images_.data() + mirror * kept;
    for (int point = 0; point < kept; ++point) folded[point] += values[image[point]];
  }
  if (grid_.swap_yz()) {
    const std::ptrdiff_t n = kept_counts_[2];
    for (Real* plane = folded; plane < folded + kept; plane += n * n) {
      for (int j = 0; j < n; ++j) {
        for (int k = 0; k < j; ++k) {
          plane[j * n + k] = plane[k * n + j] = (plane[j * n + k] + plane[k * n + j]) / 2;
        }
      }
    }
  }
  apply(interpolation_, kept_counts_, {2, 1, 0}, work);
  const Real* on_nodes = work.first.data();
  const int nodes = grid_.size();
  const double factor = scale / mirrors;
  for (int v = 0; v < nodes; ++v) result[v] = factor * on_nodes[v];
}

template class ModeMap<float>;
template class ModeMap<double>;

}  // namespace rarefy
