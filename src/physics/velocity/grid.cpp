#include "physics/velocity/grid.hpp"

#include <algorithm>
#include <cmath>

#include "base/quadrature/quadrature.hpp"

namespace rarefy {
namespace {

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

/// Two panels that meet at v = 0, where a boundary makes f jump.
Quadrature half_range_rule(const AxisShape& shape) {
  const double low = shape.centre - node_share * shape.half_width;
  const double high = shape.centre + node_share * shape.half_width;
  const int total = 2 * shape.side_nodes;
  if (low >= 0 || high <= 0) return panel(low, high, total, false);
  const int fewest = std::min(4, shape.side_nodes);
  const int below =
      std::clamp(static_cast<int>(std::lround(total * low / (low - high))), fewest, total - fewest);
  Quadrature rule = panel(0, low, below, shape.crowded);
  const Quadrature above = panel(0, high, total - below, shape.crowded);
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

}  // namespace

VelocityAxis::VelocityAxis(const AxisShape& axis_shape) : shape(axis_shape) {
  const Quadrature rule = shape.side_nodes > 0 ? half_range_rule(shape) : uniform_rule(shape);
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    const double v = rule.nodes[i];
    if (shape.mirrored && v < 0) continue;
    nodes.push_back(v);
    weights.push_back(rule.weights[i] * (shape.mirrored && v > 0 ? 2 : 1));
    negative += v < 0 ? 1 : 0;
  }
}

VelocityGrid::VelocityGrid(const std::array<AxisShape, 3>& shapes, bool swap_yz)
    : axes_{VelocityAxis(shapes[0]), VelocityAxis(shapes[1]), VelocityAxis(shapes[2])},
      swap_yz_(swap_yz && shapes[1] == shapes[2]) {
  for (int i = 0; i < axes_[0].size(); ++i) {
    for (int j = 0; j < axes_[1].size(); ++j) {
      for (int k = 0; k < axes_[2].size(); ++k) {
        weights_.push_back(axes_[0].weights[i] * axes_[1].weights[j] * axes_[2].weights[k]);
        velocities_[0].push_back(axes_[0].nodes[i]);
        velocities_[1].push_back(axes_[1].nodes[j]);
        velocities_[2].push_back(axes_[2].nodes[k]);
      }
    }
  }
}

double VelocityGrid::radius() const {
  double smallest = axes_[0].shape.half_width;
  for (int a = 1; a < dimensions(); ++a) smallest = std::min(smallest, axes_[a].shape.half_width);
  return radius_share * smallest;
}

double VelocityGrid::spacing() const {
  double widest = 0;
  for (int a = 0; a < dimensions(); ++a) widest = std::max(widest, axes_[a].shape.spacing());
  return widest;
}

std::vector<NodeRun> VelocityGrid::runs(const std::array<int, 3>& signs, int longest) const {
  std::vector<NodeRun> found;
  for (int node = 0; node < size(); ++node) {
    bool wanted = true;
    for (int a = 0; a < 3; ++a) {
      wanted = wanted && (signs[a] == 0 || (signs[a] < 0) == (velocities_[a][node] < 0));
    }
    if (!wanted) continue;
    if (found.empty() || found.back().begin + found.back().count != node ||
        found.back().count == longest) {
      found.push_back({node, 0});
    }
    ++found.back().count;
  }
  return found;
}

std::vector<NodeRun> VelocityGrid::half(int axis, int sign) const {
  std::array<int, 3> signs{};
  signs[axis] = sign;
  return runs(signs, size());
}

}  // namespace rarefy
