#include <algorithm>
#include <cmath>
#include <map>

#include "base/core/errors.hpp"
#include "space/mesh/mesh.hpp"

// The links and faces of a mesh whose cells are given one by one.

namespace rarefy {
namespace {

/// For each side_index() of the unit square: the side of a CellMesh::Cell, and its corners in the
/// order in which the square's other coordinate rises.
struct SquareSide {
  int number, from, to;
};
constexpr std::array<SquareSide, 4> square_sides{{{3, 0, 3}, {1, 1, 2}, {0, 0, 1}, {2, 3, 2}}};

}  // namespace

void Mesh::take_cells(const CellMesh& shapes) {
  const auto ends_of = [&](int cell, int side) {
    const std::array<int, 4>& corners = shapes.cells[cell].corners;
    return std::array{corners[square_sides[side].from], corners[square_sides[side].to]};
  };
  std::map<std::pair<int, int>, std::vector<std::pair<int, int>>> users;
  cells_.resize(shapes.cells.size());
  for (int cell = 0; cell < std::ssize(cells_); ++cell) {
    cells_[cell].outside = shapes.cells[cell].outside;
    for (int side = 0; side < 4; ++side) {
      const auto [from, to] = ends_of(cell, side);
      users[std::minmax(from, to)].emplace_back(cell, side);
    }
  }
  tiles_ = Tiles(static_cast<int>(cells_.size()));

  for (int cell = 0; cell < std::ssize(cells_); ++cell) {
    for (int side = 0; side < 4; ++side) {
      const auto [from, to] = ends_of(cell, side);
      const int number = square_sides[side].number, surface = shapes.cells[cell].surfaces[number];
      const bool on_axis = axisymmetric_ && shapes.vertices[from][1] == 0 &&
                           shapes.vertices[to][1] == 0 && shapes.cells[cell].bulges[number][1] == 0;
      if (from == to || on_axis) continue;
      const Face face{.cell = cell, .axis = side / 2, .side = side % 2, .surface = surface};
      const auto& both = users[std::minmax(from, to)];
      const auto [other, other_side] = both.front().first == cell ? both.back() : both.front();
      const bool opens = cells_[other].outside != cells_[cell].outside &&
                         (surface == CellMesh::inner || surfaces_[surface].condition.vessel);
      Link& link = cells_[cell].links[side];
      if (other != cell && (surface == CellMesh::inner || opens)) {
        link = {
            .cell = other, .side = other_side, .reversed = ends_of(other, other_side)[0] != from};
        if (opens && !cells_[cell].outside && surface != CellMesh::inner) openings_.push_back(face);
        continue;
      }
      if (surface == CellMesh::inner)
        throw InputError("domain: a side of the mesh has no boundary");
      link.face = static_cast<int>(faces_.size());
      faces_.push_back(face);
    }
  }

  const Point extent{edges_[0].back() - edges_[0].front(), edges_[1].back() - edges_[1].front()};
  for (Face& face : faces_) {
    if (surfaces_[face.surface].condition.type != BoundaryType::periodic) continue;
    const auto own = ends_of(face.cell, side_index(face.axis, face.side));
    for (int other = 0; other < std::ssize(faces_) && face.partner == none; ++other) {
      const Face& across = faces_[other];
      const auto ends = ends_of(across.cell, side_index(across.axis, across.side));
      for (const int turned : {0, 1}) {
        if (!shapes.is_shifted(own, {ends[turned], ends[1 - turned]}, extent)) continue;
        face.partner = other;
        cells_[face.cell].links[side_index(face.axis, face.side)].reversed = turned == 1;
      }
    }
    if (face.partner == none) {
      throw InputError("boundaries: the periodic faces do not match; let no solid touch only one");
    }
  }
}

}  // namespace rarefy
