#include "space/mesh/mesh.hpp"

#include <algorithm>

#include "base/core/errors.hpp"

namespace rarefy {
namespace {

/// The last solid that holds a point, or -1.
int solid_at(const Case& problem, const Vector& point) {
  int found = static_cast<int>(problem.solids.size()) - 1;
  while (found >= 0 && !contains(problem.solids[found].box, point)) --found;
  return found;
}

}  // namespace

Mesh::Mesh(const Case& planned) : axes_(varying_axes(planned)) {
  edges_.fill({0, 1});
  for (int a = 0; a < planned.dimensions(); ++a) {
    edges_[a] = {planned.axes[a].range.from, planned.axes[a].range.to};
  }
  for (const int a : axes_) {
    edges_[a] = planned.axes[a].edges;
    if (a == axes_.front() || count(a) > count(slab_axis_)) slab_axis_ = a;
  }
  for (int face = 0; face < 6; ++face) {
    surfaces_.insert(surfaces_.end(), planned.faces[face].begin(), planned.faces[face].end());
    first_surface_[face + 1] = static_cast<int>(surfaces_.size());
  }
  for (const Solid& solid : planned.solids) {
    surfaces_.push_back({solid.name, solid.box, BoundaryType::wall, solid.wall, {}});
  }

  number_cells(planned);
  if (cells_.empty()) throw InputError("domain.solids: the solids leave no room for gas");
  for (int cell = 0; cell < static_cast<int>(cells_.size()); ++cell) {
    for (const int a : axes_) {
      for (const int side : {0, 1}) link(planned, cell, a, side);
    }
  }
  for (Face& face : faces_) {
    if (surfaces_[face.surface].type != BoundaryType::periodic) continue;
    auto index = cells_[face.cell].index;
    index[face.axis] = face.side == 0 ? count(face.axis) - 1 : 0;
    face.partner = ~cells_[cell_at(index)].link[2 * face.axis + 1 - face.side];
  }
}

Vector Mesh::centre(const std::array<int, 3>& index) const {
  Vector point{};
  for (int a = 0; a < 3; ++a) point[a] = 0.5 * (edges_[a][index[a]] + edges_[a][index[a] + 1]);
  return point;
}

int Mesh::locate(int axis, double coordinate) const {
  const auto& edges = edges_[axis];
  return static_cast<int>(std::upper_bound(edges.begin() + 1, edges.end() - 1, coordinate) -
                          (edges.begin() + 1));
}

int Mesh::line(int cell, int axis) const {
  const int first = (axis + 1) % 3, second = (axis + 2) % 3;
  return cells_[cell].index[second] * count(first) + cells_[cell].index[first];
}

void Mesh::number_cells(const Case& planned) {
  const int first = (slab_axis_ + 1) % 3, second = (slab_axis_ + 2) % 3;
  number_.assign(static_cast<std::size_t>(lines(slab_axis_)) * count(slab_axis_), -1);
  layers_ = {0};
  std::array<int, 3> index{};
  for (index[slab_axis_] = 0; index[slab_axis_] < count(slab_axis_); ++index[slab_axis_]) {
    for (index[second] = 0; index[second] < count(second); ++index[second]) {
      for (index[first] = 0; index[first] < count(first); ++index[first]) {
        if (solid_at(planned, centre(index)) >= 0) continue;
        number_[flat(index)] = static_cast<int>(cells_.size());
        cells_.push_back({index, {}});
      }
    }
    const int total = static_cast<int>(cells_.size());
    if (total > layers_.back()) layers_.push_back(total);
  }
}

void Mesh::link(const Case& planned, int cell, int axis, int side) {
  const int slot = 2 * axis + side;
  auto next = cells_[cell].index;
  Vector middle = centre(next);
  middle[axis] = edges_[axis][next[axis] + side];
  next[axis] += 2 * side - 1;
  const bool outside = next[axis] < 0 || next[axis] == count(axis);
  next[axis] = (next[axis] + count(axis)) % count(axis);

  int solid = solid_at(planned, middle);  // a thin plate lies in the face itself
  const bool passes = !outside || planned.faces[slot][0].type == BoundaryType::periodic;
  if (solid < 0 && passes) solid = solid_at(planned, centre(next));
  if (solid < 0 && !outside) {
    cells_[cell].link[slot] = cell_at(next);
    return;
  }
  int surface = first_surface_[6] + solid;
  if (solid < 0) {
    surface = first_surface_[slot + 1] - 1;
    while (surface > first_surface_[slot] && !contains(surfaces_[surface].box, middle)) --surface;
  }
  cells_[cell].link[slot] = ~static_cast<int>(faces_.size());
  faces_.push_back({cell, axis, side, surface});
}

}  // namespace rarefy
