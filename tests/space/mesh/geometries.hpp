#pragma once

#include <cmath>
#include <vector>

#include "space/mesh/geometry.hpp"

namespace rarefy {

/// A wall is diffuse, at rest, and at unit temperature.
inline Surface surface_of(BoundaryType type, const Bounds& bounds = {}) {
  Surface surface{.bounds = bounds};
  surface.condition.type = type;
  surface.condition.wall.temperature.values = {1};
  return surface;
}

/// Bounds along the leading axes, and none along the rest.
inline Bounds spanning(const std::vector<Range>& ranges) {
  Bounds bounds;
  for (std::size_t a = 0; a < ranges.size(); ++a) bounds.ranges[a] = ranges[a];
  return bounds;
}

inline void set_ends(Geometry& geometry, int axis, BoundaryType type) {
  for (const int side : {0, 1}) geometry.sides[side_index(axis, side)] = {surface_of(type)};
}

/// The unit line, square or cube, with one type of boundary all round. With a `stretch` below 1,
/// the widths vary smoothly by that share, and 0.5 is still an edge if the count is even.
inline Geometry unit_box(const std::vector<int>& cells, BoundaryType type, double stretch = 0) {
  Geometry geometry;
  for (int a = 0; a < static_cast<int>(cells.size()); ++a) {
    std::vector<double>& edges = geometry.edges.emplace_back();
    for (int i = 0; i <= cells[a]; ++i) {
      const double x = static_cast<double>(i) / cells[a];
      edges.push_back(2 * i % cells[a] == 0 ? x : x - stretch * std::sin(2 * pi * x) / (2 * pi));
    }
    geometry.varying.push_back(a);
    set_ends(geometry, a, type);
  }
  return geometry;
}

/// Puts a block in the second cell along each axis, and a thin plate across the first row of cells,
/// before the last cell along x. It takes at least 3 cells along x, and 2 along the other axes.
inline Geometry with_obstacles(Geometry geometry) {
  std::vector<Range> block, plate;
  for (const std::vector<double>& edges : geometry.edges) {
    block.push_back({edges[1], edges[2]});
    plate.push_back({edges[0], edges[1]});
  }
  const double x = geometry.edges[0][geometry.edges[0].size() - 2];
  plate[0] = {x, x};
  geometry.solids = {surface_of(BoundaryType::wall, spanning(block)),
                     surface_of(BoundaryType::wall, spanning(plate))};
  return geometry;
}

}  // namespace rarefy
