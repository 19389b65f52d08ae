#include "physics/collision/directions.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace rarefy {
namespace {

/// The weight of the node cos(p pi / m) on [-1, 1], for even m.
double clenshaw_curtis(int p, int m) {
  double sum = 1;
  for (int j = 1; j <= m / 2; ++j) {
    sum -= (2 * j == m ? 1.0 : 2.0) * std::cos(2 * j * p * pi / m) / (4 * j * j - 1);
  }
  return (p == 0 ? 1.0 : 2.0) * sum / m;
}

std::vector<Vector> orbit(const Vector& direction, const DirectionSymmetry& symmetry) {
  std::vector<Vector> images{direction};
  const auto double_by = [&](auto map) {
    const std::size_t count = images.size();
    for (std::size_t i = 0; i < count; ++i) images.push_back(map(images[i]));
  };
  for (int a = 0; a < 3; ++a) {
    if (!symmetry.mirrors[a]) continue;
    double_by([a](Vector e) {
      e[a] = -e[a];
      return e;
    });
  }
  if (symmetry.swap_yz) double_by([](const Vector& e) { return Vector{e[0], e[2], e[1]}; });
  if (symmetry.quarter_turn) double_by([](const Vector& e) { return Vector{-e[1], e[0], 0}; });
  return images;
}

}  // namespace

DirectionSymmetry symmetry_of(const VelocityGrid& grid) {
  return {.mirrors = {grid[0].shape.mirrored, grid[1].shape.mirrored, grid[2].shape.mirrored},
          .swap_yz = grid.swap_yz(),
          .rings = grid.cylindrical()};
}

DirectionSet::DirectionSet(int dimensions, const std::vector<int>& levels,
                           const DirectionSymmetry& symmetry)
    : levels_(levels), symmetry_(symmetry) {
  for (const int m : levels) {
    weights_.emplace_back(directions_.size());
    if (dimensions == 2) {
      const double step = 0.5 * pi / m;
      for (int p = 0; p < 2 * m; ++p) add({std::cos(p * step), std::sin(p * step), 0}, step);
      continue;
    }
    add({1, 0, 0}, 2 * pi * clenshaw_curtis(0, m));
    for (int p = 1; p < m; ++p) {
      for (int q = 0; q < m; ++q) {
        const double polar = p * pi / m, azimuth = symmetry.rings ? pi / 4 : q * pi / m;
        const double axial = symmetry.rings ? std::abs(std::cos(polar)) : std::cos(polar);
        add({axial, std::sin(polar) * std::cos(azimuth), std::sin(polar) * std::sin(azimuth)},
            clenshaw_curtis(p, m) * pi / m);
      }
    }
  }
  for (auto& weights : weights_) weights.resize(directions_.size());
}

int DirectionSet::level_index(int level) const {
  const auto found = std::find(levels_.begin(), levels_.end(), level);
  if (found == levels_.end()) throw std::logic_error("no such level of directions");
  return static_cast<int>(found - levels_.begin());
}

bool DirectionSet::lies_along(int index, const Vector& unit) const {
  return std::abs(dot(unit, directions_[index])) > 1 - 1e-12;
}

void DirectionSet::add(const Vector& direction, double weight) {
  for (const Vector& image : orbit(direction, symmetry_)) {
    for (int known = 0; known < size(); ++known) {
      if (lies_along(known, image)) {
        weights_.back()[known] += weight;
        return;
      }
    }
  }
  directions_.push_back(direction);
  weights_.back().push_back(weight);
}

}  // namespace rarefy
