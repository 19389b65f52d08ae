#include "space/mesh/mesh.hpp"

#include <algorithm>

#include "base/core/errors.hpp"
#include "space/mesh/surroundings.hpp"

namespace rarefy {

Mesh::Mesh(const Geometry& geometry)
    : shapes_(geometry.cells),
      axisymmetric_(geometry.axisymmetric),
      dimensions_(geometry.dimensions()),
      axes_(geometry.varying) {
  edges_.fill({0, 1});
  for (int a = 0; a < dimensions_; ++a) {
    edges_[a] = {geometry.edges[a].front(), geometry.edges[a].back()};
  }
  for (const int a : axes_) {
    edges_[a] = geometry.edges[a];
    drawn_[a] = {0, count(a)};
  }
  for (std::size_t side = 0; side < geometry.sides.size(); ++side) {
    first_surface_[side] = static_cast<int>(surfaces_.size());
    surfaces_.insert(surfaces_.end(), geometry.sides[side].begin(), geometry.sides[side].end());
  }
  first_solid_ = static_cast<int>(surfaces_.size());
  surfaces_.insert(surfaces_.end(), geometry.solids.begin(), geometry.solids.end());

  if (shapes_ != nullptr) {
    take_cells(*shapes_);
    return;
  }
  number_cells(geometry, [&](const std::array<int, 3>& index) { return solid_in(index) == none; });
  if (cells_.empty()) throw InputError("domain.solids: the solids leave no room for gas");
  for (int cell = 0; cell < static_cast<int>(cells_.size()); ++cell) {
    for (const int a : axes_) {
      for (const int side : {0, 1}) connect(geometry, cell, a, side);
    }
  }
  pair_periodic_faces();
  const auto drawn_only = [](const std::vector<double>& layers) { return layers.empty(); };
  if (!std::ranges::all_of(geometry.beyond, drawn_only)) surround(geometry);
}

void Mesh::pair_periodic_faces() {
  for (Face& face : faces_) {
    if (surfaces_[face.surface].condition.type != BoundaryType::periodic) continue;
    auto index = cells_[face.cell].index;
    index[face.axis] = face.side == 0 ? count(face.axis) - 1 : 0;
    face.partner = link(cell_at(index), face.axis, 1 - face.side).face;
  }
}

int Mesh::neighbour(int cell, int axis, int side) const {
  const Link& beyond = link(cell, axis, side);
  if (beyond.face == none) return beyond.cell;
  const int partner = faces_[beyond.face].partner;
  return partner == none ? none : faces_[partner].cell;
}

Mesh::Image Mesh::image(int cell, const Vector& at, bool straight) const {
  Image result;
  if (rectilinear()) {
    for (int a = 0; a < 3; ++a) {
      result.slopes[a][a] = width(cell, a);
      if (a < dimensions_) result.place[a] = low(cell, a) + width(cell, a) * at[a];
    }
    return result;
  }
  CellMesh::Cell shape = shapes_->cells[cell];
  if (straight) shape.bulges = {};
  const auto [place, slopes] = shapes_->image(shape, {at[0], at[1]});
  return {{place[0], place[1]},
          {{{slopes[0][0], slopes[0][1]}, {slopes[1][0], slopes[1][1]}, {0, 0, 1}}}};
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

int Mesh::solid_at(const Vector& point) const {
  for (int solid = static_cast<int>(surfaces_.size()) - 1; solid >= first_solid_; --solid) {
    if (surfaces_[solid].bounds.contains(point)) return solid;
  }
  return none;
}

int Mesh::solid_in(const std::array<int, 3>& index) const { return solid_at(centre(index)); }

void Mesh::number_cells(const Geometry& geometry,
                        const std::function<bool(const std::array<int, 3>&)>& holds_gas) {
  for (const int a : axes_) {
    if (a == axes_.front() || count(a) > count(slab_axis_)) slab_axis_ = a;
  }
  const int first = (slab_axis_ + 1) % 3, second = (slab_axis_ + 2) % 3;
  number_.assign(static_cast<std::size_t>(lines(slab_axis_)) * count(slab_axis_), none);
  std::vector<Tiles::Index> gas;
  std::array<int, 3> index{};
  for (index[slab_axis_] = 0; index[slab_axis_] < count(slab_axis_); ++index[slab_axis_]) {
    for (index[second] = 0; index[second] < count(second); ++index[second]) {
      for (index[first] = 0; index[first] < count(first); ++index[first]) {
        if (holds_gas(index)) gas.push_back(index);
      }
    }
  }
  std::array<bool, 3> mirrored{};
  for (int side = 0; side < named_side; ++side) {
    for (const Surface& patch : geometry.sides[side])
      mirrored[side / 2] = mirrored[side / 2] || patch.condition.type == BoundaryType::specular;
  }
  tiles_ = geometry.tiled ? Tiles::halves(gas, edges_, mirrored) : Tiles::layers(gas, slab_axis_);
  for (const Tiles::Index& own : gas) {
    number_[flat(own)] = static_cast<int>(cells_.size());
    cells_.push_back({.index = own});
  }
}

// Links one side of a cell to the next cell, or else to a new face on a solid or a patch.
void Mesh::connect(const Geometry& geometry, int cell, int axis, int side) {
  const std::vector<Surface>& patches = geometry.sides[side_index(axis, side)];
  Link& beyond = cells_[cell].links[side_index(axis, side)];
  auto next = cells_[cell].index;
  Vector middle = centre(next);
  middle[axis] = edges_[axis][next[axis] + side];
  if (axisymmetric_ && axis == 1 && middle[axis] == 0) return;
  next[axis] += outward(side);
  const bool outside = next[axis] < 0 || next[axis] == count(axis);
  next[axis] = (next[axis] + count(axis)) % count(axis);

  int solid = solid_at(middle);  // a thin plate lies in the face itself
  const bool passes = !outside || patches[0].condition.type == BoundaryType::periodic;
  if (solid == none && passes) solid = solid_in(next);
  if (solid == none && !outside) {
    beyond = {.cell = cell_at(next), .side = side_index(axis, 1 - side)};
    return;
  }
  int surface = solid;
  if (solid == none) {
    int patch = static_cast<int>(patches.size()) - 1;
    while (patch > 0 && !patches[patch].bounds.contains(middle)) --patch;
    surface = first_surface(axis, side) + patch;
  }
  beyond.face = static_cast<int>(faces_.size());
  faces_.push_back({.cell = cell, .axis = axis, .side = side, .surface = surface});
}

// Makes this mesh of the drawn cells into one that has the further layers too.
void Mesh::surround(const Geometry& geometry) {
  const Mesh inner = *this;
  const Surroundings surroundings(inner);
  for (const int a : axes_) {
    for (const double distance : geometry.beyond[side_index(a, 0)]) {
      edges_[a].insert(edges_[a].begin(), inner.edges(a).front() - distance);
      ++drawn_[a][0], ++drawn_[a][1];
    }
    for (const double distance : geometry.beyond[side_index(a, 1)]) {
      edges_[a].push_back(inner.edges(a).back() + distance);
    }
  }
  const auto block_of = [&](std::array<int, 3> index) {
    for (int a = 0; a < 3; ++a) index[a] -= drawn_[a][0];
    return index;
  };
  cells_.clear();
  faces_.clear();
  number_cells(geometry, [&](const std::array<int, 3>& index) {
    return surroundings.holds_gas(block_of(index));
  });

  const auto join = [&](int cell, int axis, int side) {
    auto next = cells_[cell].index;
    const auto block = block_of(next);
    if (axisymmetric_ && axis == 1 && edges_[1][next[1] + side] == 0) return;
    next[axis] += outward(side);
    const bool last = next[axis] < 0 || next[axis] == count(axis);
    Face face{cell, axis, side, surroundings.barrier(block, axis, side, last)};
    Link& beyond = cells_[cell].links[side_index(axis, side)];
    if (face.surface != none) {
      beyond.face = static_cast<int>(faces_.size());
      faces_.push_back(face);
      return;
    }
    beyond = {.cell = cell_at(next), .side = side_index(axis, 1 - side)};
    if (!cells_[cell].outside && cells_[beyond.cell].outside) {
      face.surface = inner.faces()[inner.link(inner.cell_at(block), axis, side).face].surface;
      openings_.push_back(face);
    }
  };
  for (Cell& cell : cells_) cell.outside = surroundings.outside(block_of(cell.index));
  for (int cell = 0; cell < static_cast<int>(cells_.size()); ++cell) {
    for (const int a : axes_) {
      for (const int side : {0, 1}) join(cell, a, side);
    }
  }
  pair_periodic_faces();
}

std::vector<double> wall_distances(const Mesh& mesh) {
  std::vector<double> distances(mesh.cells().size(), unbounded);
  for (const Mesh::Face& face : mesh.faces()) {
    const Condition& condition = mesh.surfaces()[face.surface].condition;
    if (condition.type != BoundaryType::wall || !condition.wall.accommodates()) continue;
    double passed = 0;
    for (int cell = face.cell; cell != Mesh::none;
         cell = mesh.link(cell, face.axis, 1 - face.side).cell) {
      distances[cell] = std::min(distances[cell], passed + mesh.width(cell, face.axis) / 2);
      passed += mesh.width(cell, face.axis);
    }
  }
  return distances;
}

}  // namespace rarefy
