#include "space/mesh/mesh.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "base/core/errors.hpp"
#include "space/mesh/geometries.hpp"
#include "space/mesh/rooms.hpp"
#include "support/noise.hpp"

namespace rarefy {
namespace {

Surface solid_over(const std::vector<Range>& ranges) {
  return surface_of(BoundaryType::wall, spanning(ranges));
}

int surface_beyond(const Mesh& mesh, const std::array<int, 3>& index, int axis, int side) {
  return mesh.faces().at(mesh.link(mesh.cell_at(index), axis, side).face).surface;
}

/// Of 1 to 3 dimensions, with some axes periodic, and blocks and thin plates anywhere but in the
/// first cell.
Geometry random_geometry(unsigned seed) {
  Noise noise(seed);
  const auto below = [&](int count) { return static_cast<int>(noise(0, count)); };
  std::vector<int> cells(1 + seed % 3);
  for (int& count : cells) count = 1 + below(5);
  Geometry geometry = unit_box(cells, BoundaryType::wall, 0.5);
  for (const int a : geometry.varying) {
    if (noise() > 0) set_ends(geometry, a, BoundaryType::periodic);
  }
  for (int solid = 0; solid < 3; ++solid) {
    std::vector<Range> ranges;
    bool in_first_cell = true;
    for (const int a : geometry.varying) {
      const int from = below(cells[a]), to = from + 1 + below(cells[a] - from);
      ranges.push_back({geometry.edges[a][from], geometry.edges[a][to]});
      in_first_cell = in_first_cell && from == 0;
    }
    if (solid == 0 && ranges[0].from > 0) ranges[0].to = ranges[0].from;
    if (!in_first_cell) geometry.solids.push_back(solid_over(ranges));
  }
  return geometry;
}

void expect_link_is_mutual(const Mesh& mesh, int cell, int axis, int side) {
  const Mesh::Link& link = mesh.link(cell, axis, side);
  ASSERT_NE(link.cell == Mesh::none, link.face == Mesh::none);
  if (link.face != Mesh::none) {
    const Mesh::Face& face = mesh.faces()[link.face];
    EXPECT_EQ(std::tuple(face.cell, face.axis, face.side), std::tuple(cell, axis, side));
    const bool periodic = mesh.surfaces()[face.surface].condition.type == BoundaryType::periodic;
    ASSERT_EQ(face.partner != Mesh::none, periodic);
    if (periodic) {
      EXPECT_EQ(mesh.faces()[face.partner].partner, link.face);
    }
  }
  const int next = mesh.neighbour(cell, axis, side);
  if (next == Mesh::none) return;
  EXPECT_EQ(mesh.neighbour(next, axis, 1 - side), cell);
  EXPECT_EQ(mesh.line(next, axis), mesh.line(cell, axis));
  std::array<int, 3> index = mesh.cells()[cell].index;
  index[axis] = (index[axis] + outward(side) + mesh.count(axis)) % mesh.count(axis);
  EXPECT_EQ(mesh.cell_at(index), next);
}

TEST(Mesh, EveryLinkIsMutualInRandomGeometries) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Mesh mesh(random_geometry(seed));
    for (int cell = 0; cell < static_cast<int>(mesh.cells().size()); ++cell) {
      for (const int a : mesh.axes()) {
        for (const int side : {0, 1}) expect_link_is_mutual(mesh, cell, a, side);
      }
    }
  }
}

TEST(Mesh, NumbersCellsByLayerAndFacesByCell) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const Mesh mesh(random_geometry(seed));
    EXPECT_TRUE(std::ranges::is_sorted(mesh.faces(), {}, &Mesh::Face::cell));
    for (const int a : mesh.axes()) EXPECT_GE(mesh.count(mesh.slab_axis()), mesh.count(a));
    std::vector<int> starts;
    const int cells = static_cast<int>(mesh.cells().size());
    const auto layer = [&](int cell) { return mesh.cells()[cell].index[mesh.slab_axis()]; };
    for (int cell = 0; cell < cells; ++cell) {
      if (cell == 0 || layer(cell) > layer(cell - 1)) starts.push_back(cell);
      EXPECT_EQ(layer(cell), layer(starts.back()));
    }
    starts.push_back(cells);
    EXPECT_EQ(mesh.tiles().starts(), starts);
  }
}

TEST(Mesh, ASolidTakesItsCellsAndGainsFaces) {
  Geometry geometry = unit_box({4, 4}, BoundaryType::specular);
  geometry.solids = {solid_over({{0.25, 0.75}, {0.25, 0.5}})};
  const Mesh mesh(geometry);
  EXPECT_EQ(mesh.cells().size(), 16 - 2);
  EXPECT_EQ(mesh.cell_at({1, 1, 0}), Mesh::none);
  EXPECT_EQ(mesh.faces().size(), 16 + 6);
  EXPECT_EQ(std::ranges::count(mesh.faces(), 4, &Mesh::Face::surface), 6);  // after the 4 sides
}

TEST(Mesh, AThinPlateTakesNoCellAndHasTwoSides) {
  Geometry geometry = unit_box({4, 2}, BoundaryType::specular);
  geometry.solids = {solid_over({{0.5, 0.5}, {0, 0.5}})};
  const Mesh mesh(geometry);
  EXPECT_EQ(mesh.cells().size(), 8);
  EXPECT_EQ(surface_beyond(mesh, {1, 0, 0}, 0, 1), 4);
  EXPECT_EQ(surface_beyond(mesh, {2, 0, 0}, 0, 0), 4);
  EXPECT_EQ(std::ranges::count(mesh.faces(), 4, &Mesh::Face::surface), 2);
  EXPECT_EQ(mesh.neighbour(mesh.cell_at({1, 1, 0}), 0, 1), mesh.cell_at({2, 1, 0}));
}

TEST(Mesh, AThinPlateOnASideOverridesItsPatch) {
  Geometry geometry = unit_box({2, 2}, BoundaryType::specular);
  geometry.solids = {solid_over({{0.5, 1}, {0, 0}})};
  const Mesh mesh(geometry);
  EXPECT_EQ(surface_beyond(mesh, {0, 0, 0}, 1, 0), mesh.first_surface(1, 0));
  EXPECT_EQ(surface_beyond(mesh, {1, 0, 0}, 1, 0), 4);
}

TEST(Rooms, WallsThatTakeOrGiveGasOpenARoom) {
  const auto room_within = [](const auto& change) {
    Geometry geometry = unit_box({2, 2}, BoundaryType::specular);
    geometry.axisymmetric = true;
    geometry.sides[3] = {surface_of(BoundaryType::wall)};
    change(geometry.sides[3][0].condition);
    const Rooms rooms{Mesh(geometry)};
    return std::pair<bool, bool>(rooms.closed.at(0), rooms.anchored.at(0));
  };
  using Is = std::pair<bool, bool>;
  EXPECT_EQ(room_within([](Condition&) {}), Is(true, true));
  EXPECT_EQ(room_within([](Condition& one) { one.wall.adiabatic = true; }), Is(true, false));
  EXPECT_EQ(room_within([](Condition& one) { one.wall.sticking = 0.1; }), Is(false, true));
  EXPECT_EQ(room_within([](Condition& one) { one.wall.outgassing = 1; }), Is(false, true));
  EXPECT_EQ(room_within([](Condition& one) { one.type = BoundaryType::inflow; }), Is(false, true));
}

TEST(Mesh, ALaterSolidOverridesAnEarlierOne) {
  Geometry geometry = unit_box({4}, BoundaryType::specular);
  geometry.solids = {solid_over({{0.25, 0.75}}), solid_over({{0.5, 0.75}})};
  const Mesh mesh(geometry);
  EXPECT_EQ(surface_beyond(mesh, {0, 0, 0}, 0, 1), 2);
  EXPECT_EQ(surface_beyond(mesh, {3, 0, 0}, 0, 0), 3);
}

TEST(Mesh, ASolidAtAPeriodicSideIsAWallToTheOtherSide) {
  Geometry geometry = unit_box({4, 2}, BoundaryType::periodic);
  geometry.solids = {solid_over({{0.75, 1}, {0, 0.5}})};
  const Mesh mesh(geometry);
  EXPECT_EQ(surface_beyond(mesh, {0, 0, 0}, 0, 0), 4);
  EXPECT_EQ(surface_beyond(mesh, {3, 1, 0}, 1, 1), 4);
  EXPECT_EQ(mesh.neighbour(mesh.cell_at({0, 1, 0}), 0, 0), mesh.cell_at({3, 1, 0}));
}

TEST(Mesh, EachFaceOfASideFindsItsPatch) {
  Geometry geometry = unit_box({2, 4}, BoundaryType::wall);
  geometry.sides[side_index(0, 1)] = {
      surface_of(BoundaryType::vacuum, spanning({{0, 1}, {0, 0.25}})),
      surface_of(BoundaryType::specular, spanning({{0, 1}, {0.25, 1}}))};
  const Mesh mesh(geometry);
  for (int j = 0; j < 4; ++j) {
    EXPECT_EQ(mesh.surfaces()[surface_beyond(mesh, {1, j, 0}, 0, 1)].condition.type,
              j == 0 ? BoundaryType::vacuum : BoundaryType::specular);
  }
  EXPECT_EQ(surface_beyond(mesh, {0, 0, 0}, 1, 0), mesh.first_surface(1, 0));
}

TEST(Mesh, AnAxisThatDoesNotVaryIsOneCellWithNoFaces) {
  Geometry geometry = unit_box({8, 3}, BoundaryType::periodic);
  geometry.edges[0].back() = 2;
  geometry.varying = {1};
  const Mesh mesh(geometry);
  EXPECT_EQ(mesh.cells().size(), 3);
  EXPECT_EQ(mesh.faces().size(), 2);
  EXPECT_EQ(mesh.slab_axis(), 1);
  EXPECT_DOUBLE_EQ(mesh.volume(0), 2.0 / 3);
}

TEST(Mesh, AUniformGasIsOneCellOfUnitVolume) {
  const Mesh mesh{Geometry{}};
  ASSERT_EQ(mesh.cells().size(), 1);
  EXPECT_TRUE(mesh.faces().empty());
  EXPECT_EQ(mesh.volume(0), 1);
}

TEST(Mesh, LocatesACoordinateOrTheNearestCell) {
  const Mesh mesh(unit_box({4}, BoundaryType::wall));
  for (const auto& [x, index] :
       {std::pair{-3.0, 0}, {0.1, 0}, {0.25, 1}, {0.7, 2}, {1, 3}, {9, 3}}) {
    EXPECT_EQ(mesh.locate(0, x), index) << x;
  }
}

TEST(Mesh, RefusesSolidsThatLeaveNoGas) {
  Geometry geometry = unit_box({2}, BoundaryType::wall);
  geometry.solids = {solid_over({{0, 1}})};
  EXPECT_THROW(Mesh{geometry}, InputError);
}

}  // namespace
}  // namespace rarefy
