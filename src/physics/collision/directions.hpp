#pragma once

#include <array>
#include <vector>

#include "physics/velocity/grid.hpp"

namespace rarefy {

/// The symmetries under which two directions give images of one gain term.
struct DirectionSymmetry {
  std::array<bool, 3> mirrors{};
  bool swap_yz = false;
  bool quarter_turn = false;  ///< 2D, for Q(f, f) with a symmetric kernel
  bool rings = false;  ///< any turn about the x axis, so that one direction serves a whole ring
};

/// Those that a grid is folded by.
DirectionSymmetry symmetry_of(const VelocityGrid& grid);

/// The directions of several levels M, each direction once, so that nested levels share them.
///
/// In 3D, level M has the polar angles p pi / M from the x axis with Clenshaw-Curtis weights, and
/// the azimuths q pi / M. In 2D it has M angles on each quarter circle.
class DirectionSet {
 public:
  DirectionSet(int dimensions, const std::vector<int>& levels, const DirectionSymmetry& symmetry);

  [[nodiscard]] int size() const { return static_cast<int>(directions_.size()); }
  [[nodiscard]] const Vector& operator[](int index) const { return directions_[index]; }
  /// Whether a direction is this unit vector or its opposite, which give the same term.
  [[nodiscard]] bool lies_along(int index, const Vector& unit) const;
  [[nodiscard]] const std::vector<int>& levels() const { return levels_; }
  [[nodiscard]] int level_index(int level) const;
  /// The weight of each direction's whole orbit; 0 for a direction that the level lacks.
  [[nodiscard]] const std::vector<double>& weights(int level) const {
    return weights_[level_index(level)];
  }

 private:
  void add(const Vector& direction, double weight);

  std::vector<int> levels_;
  DirectionSymmetry symmetry_;
  std::vector<Vector> directions_;
  std::vector<std::vector<double>> weights_;
};

}  // namespace rarefy
