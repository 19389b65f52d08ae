#pragma once

#include <array>
#include <functional>
#include <vector>

#include "space/mesh/geometry.hpp"
#include "space/mesh/tiles.hpp"

namespace rarefy {

/// The gas cells of a geometry, and the faces where they meet a boundary. Each cell is the image of
/// a unit box, whose axes and sides are those of space if the mesh is rectilinear.
class Mesh {
 public:
  static constexpr int none = -1;

  struct Face {
    int cell = 0, axis = 0, side = 0;
    int surface = 0;
    int partner = none;  ///< the face across a periodic boundary
  };
  /// What lies beyond one side of a cell: another cell, or else a face. There is neither where the
  /// side has no area: on the axis of revolution, or at the tip of a triangle.
  struct Link {
    int cell = none;
    int face = none;
    int side = 0;           ///< the side_index() by which that cell meets this one
    bool reversed = false;  ///< the two count along the side in opposite senses
  };
  struct Cell {
    std::array<int, 3> index{};
    std::array<Link, 6> links{};  ///< by side_index()
    bool outside = false;         ///< it lies beyond a vessel's face, and results leave it out
  };

  /// Where a point of a cell's unit box lies, and how that moves along each of the box's axes.
  struct Image {
    Vector place{};
    std::array<Vector, 3> slopes{};
  };

  /// Throws InputError if the solids leave no gas.
  explicit Mesh(const Geometry& geometry);

  [[nodiscard]] bool rectilinear() const { return shapes_ == nullptr; }
  [[nodiscard]] bool axisymmetric() const { return axisymmetric_; }
  /// `straight` puts chords in place of curved sides.
  [[nodiscard]] Image image(int cell, const Vector& at, bool straight = false) const;
  /// The sides by which drawn cells meet those outside, each with its vessel's surface.
  [[nodiscard]] const std::vector<Face>& openings() const { return openings_; }

  /// The axes of space, and those among them along which the flow varies.
  [[nodiscard]] int dimensions() const { return dimensions_; }
  [[nodiscard]] const std::vector<int>& axes() const { return axes_; }
  /// Numbered tile by tile.
  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] const Tiles& tiles() const { return tiles_; }
  /// In the order of their cells.
  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  /// Every patch of every side of the domain, then every solid.
  [[nodiscard]] const std::vector<Surface>& surfaces() const { return surfaces_; }
  /// The first patch of a side of the domain.
  [[nodiscard]] int first_surface(int axis, int side) const {
    return first_surface_[side_index(axis, side)];
  }

  [[nodiscard]] const Link& link(int cell, int axis, int side) const {
    return cells_[cell].links[side_index(axis, side)];
  }
  /// The cell beyond a side, across a periodic boundary too; or none.
  [[nodiscard]] int neighbour(int cell, int axis, int side) const;

  // The rest is for rectilinear meshes.
  /// With those of the layers that are outside.
  [[nodiscard]] const std::vector<double>& edges(int axis) const { return edges_[axis]; }
  /// The indices of the first and the last edge of the drawn domain.
  [[nodiscard]] const std::array<int, 2>& drawn(int axis) const { return drawn_[axis]; }
  [[nodiscard]] int count(int axis) const { return static_cast<int>(edges_[axis].size()) - 1; }
  [[nodiscard]] double low(int cell, int axis) const {
    return edges_[axis][cells_[cell].index[axis]];
  }
  [[nodiscard]] double width(int cell, int axis) const {
    return edges_[axis][cells_[cell].index[axis] + 1] - low(cell, axis);
  }
  [[nodiscard]] double volume(int cell) const {
    return width(cell, 0) * width(cell, 1) * width(cell, 2);
  }
  /// The gas cell with these indices, or none in a solid.
  [[nodiscard]] int cell_at(const std::array<int, 3>& index) const { return number_[flat(index)]; }
  /// The last solid that holds the centre of the box with these indices, as a surface; or none.
  [[nodiscard]] int solid_in(const std::array<int, 3>& index) const;
  /// The index along `axis` of the cells that hold a coordinate, or of the nearest.
  [[nodiscard]] int locate(int axis, double coordinate) const;
  /// Numbers the lines of cells along `axis`, from 0 to lines(axis) - 1.
  [[nodiscard]] int line(int cell, int axis) const;
  [[nodiscard]] int lines(int axis) const { return count((axis + 1) % 3) * count((axis + 2) % 3); }

  /// The axis with the most cells. Unless the geometry is `tiled`, the tiles are layers across it.
  [[nodiscard]] int slab_axis() const { return slab_axis_; }

 private:
  [[nodiscard]] std::size_t flat(const std::array<int, 3>& index) const {
    return (static_cast<std::size_t>(index[2]) * count(1) + index[1]) * count(0) + index[0];
  }
  [[nodiscard]] Vector centre(const std::array<int, 3>& index) const;
  [[nodiscard]] int solid_at(const Vector& point) const;
  void number_cells(const Geometry& geometry,
                    const std::function<bool(const std::array<int, 3>&)>& holds_gas);
  void connect(const Geometry& geometry, int cell, int axis, int side);
  void surround(const Geometry& geometry);
  void pair_periodic_faces();
  void take_cells(const CellMesh& shapes);

  std::shared_ptr<const CellMesh> shapes_;
  bool axisymmetric_;
  int dimensions_;
  std::vector<int> axes_;
  std::array<std::vector<double>, 3> edges_;
  std::array<std::array<int, 2>, 3> drawn_{{{0, 1}, {0, 1}, {0, 1}}};
  int slab_axis_ = 0;
  std::vector<int> number_;
  Tiles tiles_;
  std::vector<Cell> cells_;
  std::vector<Face> faces_, openings_;
  std::vector<Surface> surfaces_;
  std::array<int, named_side + 1> first_surface_{};
  int first_solid_ = 0;
};

/// From the centre of each cell to the nearest wall that is more than a mirror, along the axes.
std::vector<double> wall_distances(const Mesh& mesh);

}  // namespace rarefy
