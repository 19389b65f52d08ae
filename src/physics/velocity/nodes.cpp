#include "physics/velocity/nodes.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// The coordinate t in which a rule is laid out: v = focus + scale sinh(t / scale).
class Stretching {
 public:
  explicit Stretching(const AxisShape& shape)
      : focus_(shape.focus), scale_(shape.stretch > 0 ? shape.half_width / shape.stretch : 0) {}

  [[nodiscard]] double coordinate(double v) const {
    return scale_ > 0 ? scale_ * std::asinh((v - focus_) / scale_) : v;
  }
  /// Takes a rule in t to one in v.
  [[nodiscard]] Quadrature mapped(Quadrature rule) const {
    for (std::size_t i = 0; i < rule.nodes.size() && scale_ > 0; ++i) {
      rule.weights[i] *= std::cosh(rule.nodes[i] / scale_);
      rule.nodes[i] = focus_ + scale_ * std::sinh(rule.nodes[i] / scale_);
    }
    return rule;
  }

 private:
  double focus_, scale_;
};

/// Gauss nodes from `start` to `end`; crowded ones gather at `start`.
Quadrature panel(double start, double end, int count, bool crowded) {
  Quadrature rule = gauss_rule(count);
  for (int i = 0; i < count; ++i) {
    const double t = rule.nodes[i];
    rule.nodes[i] = start + (end - start) * (crowded ? t * t : t);
    rule.weights[i] *= std::abs(end - start) * (crowded ? 2 * t : 1);
  }
  if (end < start) {
    std::reverse(rule.nodes.begin(), rule.nodes.end());
    std::reverse(rule.weights.begin(), rule.weights.end());
  }
  return rule;
}

/// Two panels that meet at `zero`, where a boundary makes f jump.
Quadrature half_range_rule(const AxisShape& shape, double low, double zero, double high) {
  const int total = 2 * shape.side_nodes;
  if (low >= zero || high <= zero) return panel(low, high, total, false);
  const int fewest = std::min(4, shape.side_nodes);
  const int below = std::clamp(static_cast<int>(std::lround(total * (low - zero) / (low - high))),
                               fewest, total - fewest);
  Quadrature rule = panel(zero, low, below, shape.crowded);
  const Quadrature above = panel(zero, high, total - below, shape.crowded);
  rule.nodes.insert(rule.nodes.end(), above.nodes.begin(), above.nodes.end());
  rule.weights.insert(rule.weights.end(), above.weights.begin(), above.weights.end());
  return rule;
}

Quadrature uniform_rule(const AxisShape& shape) {
  Quadrature rule;
  for (int i = 0; i < shape.modes; ++i) rule.nodes.push_back(shape.point(i));
  rule.weights.assign(shape.modes, shape.spacing());
  return rule;
}

Quadrature thermal_rule(const AxisShape& shape) {
  Quadrature rule = hermite_rule(shape.modes);
  for (int i = 0; i < shape.modes; ++i) {
    rule.weights[i] *= shape.spacing() * std::exp(square(rule.nodes[i]) / 2);
    rule.nodes[i] = shape.centre + shape.spacing() * rule.nodes[i];
  }
  return rule;
}

/// The same on each side of zero, or on the rings of a polar plane.
Quadrature half_thermal_rule(const AxisShape& shape) {
  const double unit = shape.spacing();
  Quadrature rule = half_hermite_rule(shape.side_nodes, shape.extent() / unit, shape.crowded);
  for (int i = 0; i < shape.side_nodes; ++i) {
    rule.nodes[i] *= unit;
    rule.weights[i] *= unit * (shape.angles > 0 ? 2 * pi * rule.nodes[i] : 1);
  }
  if (shape.angles > 0) return rule;
  Quadrature both{{rule.nodes.rbegin(), rule.nodes.rend()},
                  {rule.weights.rbegin(), rule.weights.rend()}};
  for (double& v : both.nodes) v = -v;
  both.nodes.insert(both.nodes.end(), rule.nodes.begin(), rule.nodes.end());
  both.weights.insert(both.weights.end(), rule.weights.begin(), rule.weights.end());
  return both;
}

/// The zeros of J0 are to a plane what equal steps are to a line: with these weights they integrate
/// g(t) t exactly if g is even and band-limited (Frappier and Olivier, Math. Comp. 60, 1993). The
/// weights returned are for g(t) alone.
Quadrature bessel_rule(int count, double end) {
  const double unit = end / ((count + 0.25) * pi);
  Quadrature rule;
  for (int k = 1; k <= count; ++k) {
    double zero = (k - 0.25) * pi;
    for (int newton = 0; newton < 5; ++newton) zero += j0(zero) / j1(zero);
    rule.nodes.push_back(unit * zero);
    rule.weights.push_back(2 * unit / (zero * square(j1(zero))));
  }
  return rule;
}

/// Gauss's rule for g(t) t, with the weights for g(t) alone. Unlike Bessel's it allows a cusp at 0.
Quadrature disc_rule(int count, double end) {
  Quadrature rule = gauss_rule(count, 1);
  for (int i = 0; i < count; ++i) {
    rule.weights[i] *= end / rule.nodes[i];
    rule.nodes[i] *= end;
  }
  return rule;
}

}  // namespace

Quadrature axis_rule(const AxisShape& shape) {
  if (shape.hermite) return shape.side_nodes > 0 ? half_thermal_rule(shape) : thermal_rule(shape);
  const Stretching stretching(shape);
  const double reach = shape.side_nodes > 0 ? shape.extent() : shape.half_width;
  const double low = stretching.coordinate(shape.centre - reach);
  const double high = stretching.coordinate(shape.centre + reach);
  if (shape.radial || shape.angles > 0) {
    Quadrature rule = stretching.mapped(shape.radial ? bessel_rule(shape.modes / 2, high)
                                                     : disc_rule(shape.side_nodes, high));
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) rule.weights[i] *= 2 * pi * rule.nodes[i];
    return rule;
  }
  if (shape.side_nodes > 0) {
    return stretching.mapped(half_range_rule(shape, low, stretching.coordinate(0), high));
  }
  if (shape.stretch == 0) return uniform_rule(shape);
  return stretching.mapped(uniform_rule(
      {.modes = shape.modes, .centre = 0.5 * (low + high), .half_width = 0.5 * (high - low)}));
}

}  // namespace rarefy
