#pragma once

#include "space/element/element.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

/// The points at which f is kept: an element in each cell of a mesh. Points are numbered cell by
/// cell, and boundary points face by face.
struct Discretisation {
  /// Order 0 gives finite volumes.
  Discretisation(const Geometry& geometry, int order)
      : mesh(geometry), element(order, mesh.axes()) {}

  [[nodiscard]] int cells() const { return static_cast<int>(mesh.cells().size()); }
  [[nodiscard]] int points() const { return cells() * element.points(); }
  [[nodiscard]] int cell_of(int point) const { return point / element.points(); }
  [[nodiscard]] Vector position(int point) const;
  [[nodiscard]] double volume(int point) const {
    return mesh.volume(cell_of(point)) * element.weight(point % element.points());
  }

  [[nodiscard]] int boundary_points() const {
    return static_cast<int>(mesh.faces().size()) * element.face_points();
  }
  [[nodiscard]] const Mesh::Face& face_of(int boundary) const {
    return mesh.faces()[boundary / element.face_points()];
  }
  [[nodiscard]] Vector boundary_position(int boundary) const;
  [[nodiscard]] double area(int boundary) const;
  /// The point at `depth` places from a boundary point, on the line through it.
  [[nodiscard]] int point_behind(int boundary, int depth) const;
  /// The boundary point whose outflow enters at this one: itself, or its periodic partner.
  [[nodiscard]] int source_of(int boundary) const;

  Mesh mesh;
  Element element;
};

}  // namespace rarefy
