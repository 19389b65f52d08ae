#include "physics/velocity/grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "physics/velocity/nodes.hpp"

namespace rarefy {

VelocityAxis::VelocityAxis(const AxisShape& axis_shape) : shape(axis_shape) {
  const Quadrature rule = axis_rule(shape);
  const bool rings = shape.radial || shape.angles > 0;
  for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
    const double v = rule.nodes[i];
    if (shape.mirrored && v < 0) continue;
    nodes.push_back(shape.radial ? v / std::numbers::sqrt2 : v);
    weights.push_back(rule.weights[i] * (shape.mirrored && !rings && v > 0 ? 2 : 1));
    negative += v < 0 ? 1 : 0;
  }
}

double VelocityAxis::fastest() const {
  const auto [least, most] = std::ranges::minmax(nodes);
  return std::max(-least, most);
}

double VelocityAxis::gap(int node) const {
  return weights[node] / (shape.radial || shape.angles > 0 ? 2 * pi * speed(node)
                          : shape.mirrored                 ? 2
                                                           : 1);
}

VelocityGrid::VelocityGrid(const std::array<AxisShape, 3>& shapes, bool swap_yz)
    : axes_{VelocityAxis(shapes[0]), VelocityAxis(shapes[1]), VelocityAxis(shapes[2])},
      swap_yz_(swap_yz && shapes[1] == shapes[2]) {
  if (polar()) {
    plane_ = PolarPlane(axis_rule(shapes[1]), shapes[1].angles, !shapes[2].mirrored);
    axes_[1].nodes = plane_.y;
    axes_[1].weights = plane_.weights;
    axes_[1].negative = plane_.size() / 2;
  }
  if (cylindrical() || polar()) {
    axes_[2].nodes = {0};
    axes_[2].weights = {1};
  }
  for (int i = 0; i < axes_[0].size(); ++i) {
    for (int j = 0; j < axes_[1].size(); ++j) {
      for (int k = 0; k < axes_[2].size(); ++k) {
        weights_.push_back(axes_[0].weights[i] * axes_[1].weights[j] * axes_[2].weights[k]);
        velocities_[0].push_back(axes_[0].nodes[i]);
        velocities_[1].push_back(axes_[1].nodes[j]);
        velocities_[2].push_back(polar()         ? plane_.z[j]
                                 : cylindrical() ? axes_[1].nodes[j]
                                                 : axes_[2].nodes[k]);
      }
    }
  }
}

double VelocityGrid::radius() const {
  double smallest = std::numeric_limits<double>::infinity();
  for (int a = 0; a < dimensions(); ++a) {
    const AxisShape& shape = axes_[a].shape;
    if (!shape.hermite || shape.side_nodes > 0) smallest = std::min(smallest, shape.half_width);
  }
  return radius_share * smallest;
}

double VelocityGrid::spacing() const {
  double widest = 0;
  for (int a = 0; a < dimensions(); ++a) widest = std::max(widest, axes_[a].shape.spacing());
  return widest;
}

double VelocityGrid::spacing_at(const Vector& velocity) const {
  double widest = 0;
  if (polar()) {
    int ring = 0;
    while (ring + 1 < plane_.rings() && plane_.speed(ring) < std::hypot(velocity[1], velocity[2]))
      ++ring;
    widest = axes_[1].shape.stretch > 0 ? plane_.gap(ring) : axes_[1].shape.spacing();
  }
  for (int a = 0; a < (polar() ? 1 : factors()); ++a) {
    const VelocityAxis& axis = axes_[a];
    const auto above = std::lower_bound(axis.nodes.begin(), axis.nodes.end() - 1, velocity[a]);
    const int node = static_cast<int>(above - axis.nodes.begin());
    widest = std::max(widest, axis.shape.stretch > 0 ? axis.gap(node) : axis.shape.spacing());
  }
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
