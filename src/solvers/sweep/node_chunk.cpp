#include "solvers/sweep/node_chunk.hpp"

#include <algorithm>

// The basis of physics/velocity/basis.hpp is taken apart here by the powers of xi_x, so that the
// source and the moments each cost five products a node.

namespace rarefy {
namespace {

/// By halves, in the registers.
template <class Real, int Bytes>
Real sum_of(const Real* values) {
  using Half __attribute__((vector_size(Bytes / 2))) = Real;
  if constexpr (Bytes == 2 * sizeof(Real)) {
    return values[0] + values[1];
  } else {
    Half low, high;
    std::memcpy(&low, values, sizeof low);
    std::memcpy(&high, values + sizeof low / sizeof(Real), sizeof high);
    low += high;
    std::array<Real, sizeof low / sizeof(Real)> sums;
    std::memcpy(sums.data(), &low, sizeof low);
    return sum_of<Real, Bytes / 2>(sums.data());
  }
}

}  // namespace

template <class Real>
NodeChunk<Real>::NodeChunk(const MomentBasis& basis, const NodeSpans& octant, NodeRun strips,
                           double unit)
    : unit_(unit) {
  const VelocityGrid& grid = basis.grid();
  const Frame& frame = basis.frame();
  const int nx = grid[0].size(), ny = grid[1].size(), nz = grid[2].size();
  const auto xi = [&](int axis, int node) {
    return static_cast<Real>((grid.velocities(axis)[node] - frame.origin[axis]) / frame.speed);
  };
  const int first_x = octant[0].begin, end_x = first_x + octant[0].count;
  for (int i = first_x; i < end_x; ++i) {
    Layer& layer =
        layers_.emplace_back(Layer{xi(0, i * ny * nz), {static_cast<Real>(grid[0].weights[i])}});
    for (int p = 1; p <= max_degree; ++p) layer.weights[p] = layer.weights[p - 1] * layer.x;
  }
  const int plane = octant[1].count * octant[2].count;
  for (int s = strips.begin; s < strips.begin + strips.count; ++s) {
    Strip& strip = strips_.emplace_back();
    std::array<std::array<int, 2>, lanes> places{};
    for (int l = 0, last = -2; l < lanes; ++l) {
      const int own = std::min(s * lanes + l, plane - 1);
      const int j = octant[1].begin + own / octant[2].count,
                k = octant[2].begin + own % octant[2].count;
      places[l] = {j, k};
      strip.y[l] = xi(1, j * nz + k);
      strip.z[l] = xi(2, j * nz + k);
      strip.y_factor[l] = nx + j;
      strip.z_factor[l] = nx + ny + k;
      if (own == s * lanes + l)
        strip.weight[l] = static_cast<Real>(grid[1].weights[j] * grid[2].weights[k]);
      strip.consecutive = strip.consecutive && (l == 0 || j * nz + k == last + 1);
      last = j * nz + k;
    }
    for (int i = first_x; i < end_x; ++i) {
      for (const auto [j, k] : places) {
        nodes_.push_back((i * ny + j) * nz + k);
        images_[0].push_back(((nx - 1 - i) * ny + j) * nz + k);
        images_[1].push_back((i * ny + ny - 1 - j) * nz + k);
        images_[2].push_back((i * ny + j) * nz + nz - 1 - k);
        for (int a = 0; a < 3; ++a)
          velocities_[a].push_back(static_cast<Real>(grid.velocities(a)[nodes_.back()]));
      }
    }
  }
  const int first_y = strips_.front().y_factor.front();
  factors_used_ = {octant[0],
                   {first_y, strips_.back().y_factor.back() - first_y + 1},
                   {nx + ny + octant[2].begin, octant[2].count}};
}

template <class Real>
void NodeChunk<Real>::set_product(const double* factors, const MomentVector& polynomial,
                                  Real* values) const {
  std::array<Real, moment_count> c;
  for (int i = 0; i < moment_count; ++i) c[i] = static_cast<Real>(polynomial[i]);
  const int count = factors_used_[0].count;
  const Layer* layers = layers_.data();
  const double per_unit = 1 / unit_, *along_x = factors + factors_used_[0].begin;
  std::array<Real, max_axis_nodes> x_factors;
  for (int i = 0; i < count; ++i) x_factors[i] = static_cast<Real>(per_unit * along_x[i]);
  for (const Strip& strip : strips_) {
    Lanes factor;
    for (int l = 0; l < lanes; ++l)
      factor[l] = static_cast<Real>(factors[strip.y_factor[l]] * factors[strip.z_factor[l]]);
    const Lanes y = strip.y, z = strip.z, r2 = y * y + z * z;
    const Lanes heated = c[4] + c[11] * y + c[12] * z + c[13] * r2;
    const Lanes p0 = factor * (c[0] + y * (c[2] + c[6] * y + c[8] * z) + c[3] * z + r2 * heated);
    const Lanes p1 = factor * (c[1] + c[7] * y + c[9] * z + c[10] * r2);
    const Lanes p2 = factor * (c[5] + heated + c[13] * r2);
    const Lanes p3 = factor * c[10], p4 = factor * c[13];
    for (int i = 0; i < count; ++i, values += lanes) {
      const Real x = layers[i].x;
      store_lanes(x_factors[i] * (p0 + x * (p1 + x * (p2 + x * (p3 + x * p4)))), values);
    }
  }
}

template <class Real>
void NodeChunk<Real>::add_moments(const Real* values, MomentVector& moments) const {
  Lanes sums[moment_count]{};
  for (const Strip& strip : strips_) {
    Lanes a[max_degree + 1]{};
    for (const Layer& layer : layers_) {
      const Lanes f = load_lanes(values);
#pragma GCC unroll 5
      for (int p = 0; p <= max_degree; ++p) a[p] += layer.weights[p] * f;
      values += lanes;
    }
    for (Lanes& sum : a) sum *= strip.weight;
    const Lanes y = strip.y, z = strip.z, r2 = y * y + z * z, energy = a[2] + r2 * a[0];
    // clang-format off
    const Lanes own[moment_count]{
        a[0], a[1], y * a[0], z * a[0], energy,
        a[2], y * y * a[0], y * a[1], y * z * a[0], z * a[1],
        a[3] + r2 * a[1], y * energy, z * energy, a[4] + r2 * (a[2] + energy)};
    // clang-format on
#pragma GCC unroll 14
    for (int i = 0; i < moment_count; ++i) sums[i] += own[i];
  }
#pragma GCC unroll 14
  for (int i = 0; i < moment_count; ++i) {
    std::array<Real, lanes> parts;
    store_lanes(sums[i], parts.data());
    moments[i] += unit_ * sum_of<Real, box_vector_bytes>(parts.data());
  }
}

template <class Real>
void NodeChunk<Real>::fetch(const double* row) const {
  constexpr std::size_t in_line = 4;  // half of what a line of the cache holds
  for (std::size_t v = 0; v < nodes_.size(); v += in_line)
    __builtin_prefetch(row + nodes_[v], 0, 2);
}

template <class Real>
void NodeChunk<Real>::gather(const double* row, Real* values, double multiple) const {
  const int* nodes = nodes_.data();
  const double per_unit = multiple / unit_;
  for (const Strip& strip : strips_) {
    for (std::size_t i = 0; i < layers_.size(); ++i, nodes += lanes, values += lanes) {
      if (strip.consecutive) {
        const double* first = row + *nodes;
#pragma omp simd
        for (int l = 0; l < lanes; ++l) values[l] = static_cast<Real>(per_unit * first[l]);
      } else {
#pragma omp simd
        for (int l = 0; l < lanes; ++l) values[l] = static_cast<Real>(per_unit * row[nodes[l]]);
      }
    }
  }
}

template <class Real>
void NodeChunk<Real>::scatter(const Real* values, double* row) const {
  const int* nodes = nodes_.data();
  const double unit = unit_;
  for (const Strip& strip : strips_) {
    for (std::size_t i = 0; i < layers_.size(); ++i, nodes += lanes, values += lanes) {
      if (strip.consecutive) {
        double* first = row + *nodes;
#pragma omp simd
        for (int l = 0; l < lanes; ++l) first[l] = unit * values[l];
      } else {
        for (int l = 0; l < lanes; ++l) row[nodes[l]] = unit * values[l];
      }
    }
  }
}

template <class Real>
void NodeChunk<Real>::scatter_image(int axis, const Real* values, double* row) const {
  const double unit = unit_;
  for (const int node : images_[axis]) row[node] = unit * *values++;
}

template class NodeChunk<float>;
template class NodeChunk<double>;

}  // namespace rarefy
