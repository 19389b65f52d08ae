#pragma once

#include "physics/settings/condition.hpp"

namespace rarefy {

/// A long duct, whose walls' temperature runs evenly from the inlet's to the outlet's.
struct Duct {
  enum class Shape { tube, rectangle, slot, mesh };

  Shape shape = Shape::tube;
  double width = 0, height = 0;  ///< of a rectangle
  /// The radius, the shorter side or the gap; of a mesh, the hydraulic radius.
  double size = 0;
  double area = 0, perimeter = 0;  ///< of a slot, for a unit of its width
  double length = 0;
  GasState inlet, outlet;  ///< the latter may hold no gas

  /// The axis of its cross-section's domain along which it runs.
  [[nodiscard]] int axis() const { return shape == Shape::tube ? 0 : 2; }
};

}  // namespace rarefy
