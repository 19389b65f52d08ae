#include "physics/velocity/axis_matrix.hpp"

#include <Eigen/LU>
#include <cmath>

namespace rarefy {
namespace {

template <class Real>
using RowMatrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// [node][kept point]: the Fourier series up to mode `last`, as a kernel between the two sets of
/// points. Its last two modes are tapered. Cut off sharply, the jump at a wall would ripple through
/// the whole box, and put energy into the tails.
AxisMatrix<double> series_matrix(const VelocityAxis& axis, int last) {
  const AxisShape& shape = axis.shape;
  const int first = shape.mirrored ? shape.modes / 2 : 0;
  const auto partial_sum = [](int mode, double angle) {
    return std::abs(angle) < 1e-9 ? 2 * mode + 1
                                  : std::sin((2 * mode + 1) * angle) / std::sin(angle);
  };
  AxisMatrix<double> matrix(axis.size(), shape.modes - first);
  for (int i = 0; i < axis.size(); ++i) {
    for (int j = 0; j < shape.modes; ++j) {
      const double angle = 0.5 * pi * (axis.nodes[i] - shape.point(j)) / shape.half_width;
      const double sum = partial_sum(last - 2, angle) + 2 * partial_sum(last - 1, angle) +
                         partial_sum(last, angle);
      matrix(i, (j >= first ? j : shape.modes - 1 - j) - first) += sum / (4 * shape.modes);
    }
  }
  return matrix;
}

/// The polynomials that are 1 at one node of a Gauss panel and 0 at the others.
struct PanelBasis {
  PanelBasis(const VelocityAxis& axis, int first, int last) : begin(first), end(last) {
    for (int i = begin; i < end; ++i) {
      const double v = axis.nodes[i];
      // Crowded nodes are Gauss points in sqrt |v|.
      t.push_back(axis.shape.crowded ? std::copysign(std::sqrt(std::abs(v)), v) : v);
    }
    const double unit = (t.back() - t.front()) / 4;  // keeps the products in range
    for (double& value : t) value /= unit;
    for (int i = 0; i < end - begin; ++i) {
      stretch.push_back(axis.shape.crowded ? 2 * std::abs(t[i]) * square(unit) : unit);
      double product = 1;
      for (int j = 0; j < end - begin; ++j) product *= j == i ? 1 : t[i] - t[j];
      barycentric.push_back(1 / product);
    }
  }

  [[nodiscard]] double value(int node, double at) const {
    double product = barycentric[node - begin];
    for (int j = 0; j < end - begin; ++j) product *= j == node - begin ? 1 : at - t[j];
    return product;
  }

  /// d/dv of the basis function of `node`, at the node `at`.
  [[nodiscard]] double slope(int node, int at) const {
    const int j = node - begin, i = at - begin;
    if (i != j) return barycentric[j] / (barycentric[i] * (t[i] - t[j]) * stretch[i]);
    double sum = 0;
    for (int k = 0; k < end - begin; ++k) sum += k == i ? 0 : 1 / (t[i] - t[k]);
    return sum / stretch[i];
  }

  /// The panel's Gauss points are symmetric about its middle, and one end is v = 0.
  [[nodiscard]] double far_end() const { return t.front() + t.back(); }

  int begin, end;
  std::vector<double> t, stretch, barycentric;
};

/// The upwind discontinuous Galerkin form, with one element on each side of v = 0.
AxisMatrix<double> half_range_acceleration(const VelocityAxis& axis, double acceleration) {
  AxisMatrix<double> matrix(axis.size(), axis.size());
  const auto add = [&](const PanelBasis& test, const PanelBasis& trial, auto entry) {
    for (int i = test.begin; i < test.end; ++i) {
      for (int j = trial.begin; j < trial.end; ++j) matrix(i, j) += entry(i, j) / axis.weights[i];
    }
  };
  const auto add_panel = [&](const PanelBasis& panel, double exit) {
    add(panel, panel, [&](int i, int j) {
      return acceleration * axis.weights[j] * panel.slope(i, j) -
             std::abs(acceleration) * panel.value(i, exit) * panel.value(j, exit);
    });
  };
  if (axis.negative == 0 || axis.negative == axis.size()) {
    VelocityAxis plain = axis;
    plain.shape.crowded = false;
    const PanelBasis whole(plain, 0, axis.size());
    const double exit =
        axis.shape.centre + std::copysign(node_share * axis.shape.half_width, acceleration);
    add_panel(whole, exit / whole.stretch[0]);
    return matrix;
  }
  const PanelBasis below(axis, 0, axis.negative), above(axis, axis.negative, axis.size());
  const PanelBasis& from = acceleration > 0 ? below : above;
  const PanelBasis& to = acceleration > 0 ? above : below;
  add_panel(from, 0);
  add_panel(to, to.far_end());
  add(to, from,
      [&](int i, int j) { return std::abs(acceleration) * to.value(i, 0) * from.value(j, 0); });
  return matrix;
}

}  // namespace

template <class Real>
void AxisMatrix<Real>::apply(int axis, const std::array<int, 3>& counts, const Real* input,
                             Real* output) const {
  using Input = Eigen::Map<const RowMatrix<Real>>;
  using Output = Eigen::Map<RowMatrix<Real>>;
  const Input matrix(values.data(), rows, columns);
  std::ptrdiff_t outer = 1, inner = 1;
  for (int a = 0; a < axis; ++a) outer *= counts[a];
  for (int a = axis + 1; a < 3; ++a) inner *= counts[a];
  if (inner == 1) {
    Output(output, outer, rows).noalias() = Input(input, outer, columns) * matrix.transpose();
    return;
  }
  for (std::ptrdiff_t o = 0; o < outer; ++o) {
    Output(output + o * rows * inner, rows, inner).noalias() =
        matrix * Input(input + o * columns * inner, columns, inner);
  }
}

template struct AxisMatrix<float>;
template struct AxisMatrix<double>;

AxisMatrix<double> interpolation_matrix(const VelocityAxis& axis) {
  return series_matrix(axis, axis.shape.modes / 2);
}

AxisMatrix<double> projection_matrix(const VelocityAxis& axis) {
  const AxisMatrix<double> back = series_matrix(axis, axis.shape.modes / 2 - 1);
  const double point_weight = axis.shape.spacing() * (axis.shape.mirrored ? 2 : 1);
  AxisMatrix<double> matrix(back.columns, back.rows);
  for (int j = 0; j < matrix.rows; ++j) {
    for (int i = 0; i < axis.size(); ++i)
      matrix(j, i) = back(i, j) * axis.weights[i] / point_weight;
  }
  return matrix;
}

AxisMatrix<double> acceleration_matrix(const VelocityAxis& axis, double acceleration) {
  if (axis.shape.side_nodes > 0) return half_range_acceleration(axis, acceleration);
  const int n = axis.size();
  const double scale = -0.5 * pi * acceleration / axis.shape.half_width;
  AxisMatrix<double> matrix(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      if (i != j) matrix(i, j) = ((i - j) % 2 == 0 ? scale : -scale) / std::tan(pi * (i - j) / n);
    }
  }
  return matrix;
}

AxisMatrix<double> resolvent(const AxisMatrix<double>& matrix, double time) {
  const int n = matrix.rows;
  Eigen::MatrixXd system = -time * Eigen::Map<const RowMatrix<double>>(matrix.values.data(), n, n);
  system.diagonal().array() += 1;
  AxisMatrix<double> result(n, n);
  Eigen::Map<RowMatrix<double>>(result.values.data(), n, n) = system.partialPivLu().inverse();
  return result;
}

// Scaling and squaring of the Taylor series.
AxisMatrix<double> exponential(const AxisMatrix<double>& matrix, double time) {
  const int n = matrix.rows;
  RowMatrix<double> scaled = time * Eigen::Map<const RowMatrix<double>>(matrix.values.data(), n, n);
  const int squarings = std::max(0, 3 + std::ilogb(scaled.norm() + 1e-300));
  scaled *= std::ldexp(1.0, -squarings);
  RowMatrix<double> sum = RowMatrix<double>::Identity(n, n);
  for (int term = 12; term > 0; --term) {
    sum = (scaled * sum / term).eval();
    sum.diagonal().array() += 1;
  }
  for (int s = 0; s < squarings; ++s) sum = sum * sum;
  AxisMatrix<double> result(n, n);
  std::copy_n(sum.data(), sum.size(), result.values.begin());
  return result;
}

}  // namespace rarefy
