#pragma once

#include <array>
#include <vector>

#include "base/core/bounds.hpp"
#include "physics/settings/condition.hpp"

namespace rarefy {

/// A patch of one of the domain's sides, or a solid.
struct Surface {
  Bounds bounds;  ///< a solid with no width along one axis is a thin plate
  Condition condition;
};

/// A box, cut into cells along each axis: all that a Mesh is made from.
struct Geometry {
  std::vector<std::vector<double>> edges;  ///< for each axis of space; none in a homogeneous case
  /// The axes along which the flow can vary. Each of the others is solved as one cell with no flux.
  std::vector<int> varying;
  /// By side_index(): the patches that tile each side. A periodic side has one.
  std::array<std::vector<Surface>, 6> sides;
  std::vector<Surface> solids;  ///< their edges are edges of cells; a later one overrides

  [[nodiscard]] int dimensions() const { return static_cast<int>(edges.size()); }
};

inline bool meets_vacuum(const Geometry& geometry) {
  for (const std::vector<Surface>& side : geometry.sides) {
    for (const Surface& patch : side) {
      if (patch.condition.type == BoundaryType::vacuum) return true;
    }
  }
  return false;
}

}  // namespace rarefy
