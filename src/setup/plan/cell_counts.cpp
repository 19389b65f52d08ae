#include "setup/plan/cell_counts.hpp"

#include <algorithm>
#include <cmath>

#include "space/mesh/tiles.hpp"

namespace rarefy {
namespace {

/// The cells that a box covers along each varying axis, and 1 along the others.
Vector cells_within(const Geometry& geometry, const Bounds& bounds) {
  Vector cells{1, 1, 1};
  for (const int a : geometry.varying) {
    const std::vector<double>& edges = geometry.edges[a];
    const auto at = [&](double x) { return std::lower_bound(edges.begin(), edges.end() - 1, x); };
    cells[a] = static_cast<double>(at(bounds.ranges[a].to) - at(bounds.ranges[a].from));
  }
  return cells;
}

double faces_across(const Vector& cells, int axis) {
  return cells[(axis + 1) % 3] * cells[(axis + 2) % 3];
}

double gas_cells(const Geometry& geometry) {
  const auto inside = [&](const Bounds& bounds) {
    const Vector cells = cells_within(geometry, bounds);
    return cells[0] * cells[1] * cells[2];
  };
  double largest_solid = 0;  // solids may overlap, so only one is sure to be saved
  for (const Surface& solid : geometry.solids) {
    largest_solid = std::max(largest_solid, inside(solid.bounds));
  }
  return inside({}) - largest_solid;
}

/// Whether what a boundary emits depends on the whole distribution that arrives there.
bool returns_distribution(const Condition& condition) {
  if (condition.type == BoundaryType::wall) {
    const auto partial = [](const Accommodation& one) { return one.diffuse < 1; };
    return condition.wall.model != WallModel::maxwell ||
           std::ranges::any_of(condition.wall.accommodations, partial);
  }
  return condition.type != BoundaryType::reservoir && condition.type != BoundaryType::vacuum;
}

FaceCounts faces_of_cells(const Geometry& geometry) {
  std::vector<bool> returning;
  for (const std::vector<Surface>& side : geometry.sides) {
    for (const Surface& patch : side) returning.push_back(returns_distribution(patch.condition));
  }
  for (const Surface& solid : geometry.solids)
    returning.push_back(returns_distribution(solid.condition));
  FaceCounts counts{.in_layer = 2 * std::sqrt(cell_count(geometry))};
  for (const CellMesh::Cell& cell : geometry.cells->cells) {
    for (const int surface : cell.surfaces) {
      if (surface == CellMesh::inner) continue;
      ++counts.all;
      if (surface >= std::ssize(returning) || returning[surface]) ++counts.returning;
    }
  }
  return counts;
}

}  // namespace

Geometry with_exterior(Geometry geometry) {
  for (int a = 0; a < geometry.dimensions(); ++a) {
    std::vector<double>& edges = geometry.edges[a];
    const double from = edges.front(), to = edges.back();
    for (const double distance : geometry.beyond[side_index(a, 0)])
      edges.insert(edges.begin(), from - distance);
    for (const double distance : geometry.beyond[side_index(a, 1)]) edges.push_back(to + distance);
  }
  return geometry;
}

double cell_count(const Geometry& geometry) {
  return geometry.cells ? static_cast<double>(geometry.cells->cells.size())
                        : gas_cells(with_exterior(geometry));
}

int drawn_count(const Geometry& geometry) {
  return static_cast<int>(
      std::ranges::count(geometry.cells->cells, false, &CellMesh::Cell::outside));
}

double drawn_cell_count(const Geometry& geometry) {
  return geometry.cells ? drawn_count(geometry) : gas_cells(geometry);
}

double tile_count(const Geometry& geometry) {
  const double cells = cell_count(geometry);
  if (geometry.cells) return cells;
  if (geometry.tiled) return std::ceil(cells / Tiles::most_cells(cells));
  return std::ranges::max(cells_within(with_exterior(geometry), {}));
}

FaceCounts boundary_faces(const Geometry& drawn) {
  if (drawn.cells) return faces_of_cells(drawn);
  const Geometry geometry = with_exterior(drawn);
  const Vector box = cells_within(geometry, {});
  FaceCounts counts{.in_layer = box[0] * box[1] * box[2] / std::ranges::max(box)};
  const auto add = [&](const Surface& surface, int axis) {
    const double faces = faces_across(cells_within(geometry, surface.bounds), axis);
    counts.all += faces;
    // Beyond one dimension, a sweep of boxes passes through mirrors.
    const bool swept = surface.condition.type == BoundaryType::specular && !geometry.mapped() &&
                       geometry.varying.size() > 1;
    if (returns_distribution(surface.condition)) (swept ? counts.swept : counts.returning) += faces;
  };
  for (const int a : geometry.varying) {
    for (const int side : {0, 1}) {
      for (const Surface& patch : geometry.sides[side_index(a, side)]) add(patch, a);
      for (const Surface& solid : geometry.solids) add(solid, a);
    }
  }
  return counts;
}

}  // namespace rarefy
