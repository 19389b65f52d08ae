#include "space/mesh/tiles.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "space/mesh/geometries.hpp"
#include "space/mesh/mesh.hpp"
#include "support/noise.hpp"

namespace rarefy {
namespace {

Geometry tiled(Geometry geometry) {
  geometry.tiled = true;
  return geometry;
}

Geometry random_box(unsigned seed) {
  Noise noise(seed);
  std::vector<int> cells(2 + seed % 2);
  for (int& count : cells) count = static_cast<int>(noise(4, seed % 2 == 0 ? 30 : 10));
  return with_obstacles(unit_box(cells, BoundaryType::wall, 0.5));
}

/// The faces between cells that are in different parts, of so many equal runs.
int cut_faces(const Mesh& mesh, int parts) {
  const auto cells = static_cast<int>(mesh.cells().size());
  int count = 0;
  for (int cell = 0; cell < cells; ++cell) {
    for (const int a : mesh.axes()) {
      const int next = mesh.link(cell, a, 1).cell;
      count += next != Mesh::none && next * parts / cells != cell * parts / cells ? 1 : 0;
    }
  }
  return count;
}

TEST(Tiles, HoldTheSameCellsAsLayersDoInSmallRuns) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    const Mesh layered(random_box(seed)), mesh(tiled(random_box(seed)));
    const auto cells = static_cast<int>(mesh.cells().size());
    ASSERT_EQ(cells, layered.cells().size());
    EXPECT_EQ(mesh.faces().size(), layered.faces().size());
    for (const Mesh::Cell& cell : layered.cells())
      ASSERT_EQ(mesh.cells().at(mesh.cell_at(cell.index)).index, cell.index);
    const std::vector<int>& starts = mesh.tiles().starts();
    EXPECT_EQ(starts.back(), cells);
    for (int tile = 0; tile < mesh.tiles().count(); ++tile) {
      EXPECT_GT(starts[tile + 1], starts[tile]);
      EXPECT_LE(starts[tile + 1] - starts[tile], Tiles::most_cells(cells));
    }
  }
}

TEST(Tiles, FromUpwindNoMoleculeFliesIntoAnEarlierOne) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Mesh mesh(seed < 30 ? tiled(random_box(seed)) : random_box(seed));
    const Tiles& tiles = mesh.tiles();
    for (int octant = 0; octant < 8; ++octant) {
      const Tiles::Index exits{octant % 2, octant / 2 % 2, octant / 4};
      const std::vector<int> order = tiles.from_upwind(exits);
      std::vector<int> turns(order.size());
      for (int turn = 0; turn < tiles.count(); ++turn) turns[order[turn]] = turn;
      for (int cell = 0; cell < std::ssize(mesh.cells()); ++cell) {
        for (const int a : mesh.axes()) {
          const int next = mesh.link(cell, a, exits[a]).cell;
          ASSERT_TRUE(next == Mesh::none || turns[tiles.of(next)] >= turns[tiles.of(cell)]) << seed;
        }
      }
    }
  }
}

TEST(Tiles, EightRunsOfACubeAreItsOctantsWhereLayersNeedSevenCuts) {
  const Geometry cube = unit_box({16, 16, 16}, BoundaryType::wall);
  EXPECT_EQ(cut_faces(Mesh(tiled(cube)), 8), 3 * 16 * 16);
  EXPECT_EQ(cut_faces(Mesh(cube), 8), 7 * 16 * 16);
}

TEST(Tiles, TheFirstCutAvoidsAMirrorsAxis) {
  Geometry box = tiled(unit_box({12, 16}, BoundaryType::wall));
  EXPECT_EQ(cut_faces(Mesh(box), 2), 12);
  set_ends(box, 1, BoundaryType::specular);
  EXPECT_EQ(cut_faces(Mesh(box), 2), 16);
}

}  // namespace
}  // namespace rarefy
