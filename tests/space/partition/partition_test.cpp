#include "space/partition/partition.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "space/element/cell_samples.hpp"
#include "space/mesh/geometries.hpp"
#include "support/memory_archive.hpp"

namespace rarefy {
namespace {

/// These run on one rank and on three.
class Partitions : public testing::Test {
 protected:
  /// For this rank's cells: 1, and `dear` in the first two layers.
  [[nodiscard]] std::vector<double> costs(double dear) const {
    std::vector<double> own;
    for (int cell = partition.subdomains().begin(); cell < partition.subdomains().end(); ++cell) {
      own.push_back(cell < space.mesh.tiles().starts()[2] ? dear : 1);
    }
    return own;
  }

  Communicator ranks = Communicator::world();
  Discretisation space{with_obstacles(unit_box({4, 12}, BoundaryType::wall)), 1};
  Partition partition{space, ranks};
};

TEST_F(Partitions, ShareOutEveryPointOnceInOrder) {
  const MomentField own(partition.points());
  for (int row = 0; row < partition.points(); ++row) own[row].fill(partition.first_point() + row);
  const MomentField all = partition.join(own);
  ASSERT_EQ(all.size(), space.points());
  for (int point = 0; point < space.points(); ++point) EXPECT_EQ(all[point].back(), point);
}

TEST_F(Partitions, GiveEachBoundaryPointToTheRankOfItsCell) {
  const Subdomains& subdomains = partition.subdomains();
  const int first = partition.first_boundary(), last = first + partition.boundary_points();
  for (int b = 0; b < space.boundary_points(); ++b) {
    const int cell = space.face_of(b).cell;
    EXPECT_EQ(b >= first && b < last, subdomains.holds(cell));
    EXPECT_EQ(subdomains.owner(cell) == ranks.rank(), subdomains.holds(cell));
  }
}

TEST_F(Partitions, AreWholeLayersAndWithinOneOfEven) {
  const Subdomains& subdomains = partition.subdomains();
  EXPECT_EQ(std::ranges::count(space.mesh.tiles().starts(), subdomains.begin()), 1);
  EXPECT_NEAR(subdomains.count(), static_cast<double>(space.cells()) / ranks.size(), 4);
}

TEST_F(Partitions, LeaveEveryRankALayerHoweverUnevenTheCosts) {
  for (const int dear : {0, space.cells() - 1}) {
    std::vector<double> uneven(space.cells());
    uneven[dear] = 1;
    EXPECT_GT(Subdomains(space.mesh, ranks, uneven).count(), 0);
  }
}

TEST_F(Partitions, MoveEveryRowWithItsPointWhenThatEvensTheCosts) {
  Distribution f = partition.rows("f", 3);
  View<float**> pairs("pairs", partition.points(), 2);
  for (int row = 0; row < partition.points(); ++row) {
    f(row, 2) = partition.first_point() + row;
    pairs(row, 1) = static_cast<float>(f(row, 2));
  }
  EXPECT_FALSE(partition.rebalance(ranks.join(costs(1))));

  const std::vector<double> all = ranks.join(costs(10));
  const std::optional<Subdomains> old = partition.rebalance(all);
  EXPECT_EQ(old.has_value(), ranks.size() > 1);
  if (old) {
    const CellSamples points(space, CellSamples::all_of(space.element));
    partition.follow(*old, points.starts(), 1, f);
    partition.follow(*old, points.starts(), 1, pairs);
  }
  const double even = std::accumulate(all.begin(), all.end(), 0.0) / ranks.size();
  EXPECT_LE(partition.subdomains().heaviest(all), even + 4 * 10);  // the dearest layer
  ASSERT_EQ(f.extent(0), partition.points());
  for (int row = 0; row < partition.points(); ++row) {
    EXPECT_EQ(f(row, 2), partition.first_point() + row);
    EXPECT_EQ(pairs(row, 1), f(row, 2));
  }
}

TEST_F(Partitions, MoveMomentsTooAndLoadTheirOwn) {
  const MomentField all(std::size_t{2} * space.points());
  for (std::size_t i = 0; i < all.size(); ++i) all[i].fill(static_cast<double>(i));
  MemoryArchive archive;
  archive.put("all", all.numbers());
  MomentField own = partition.load(archive, "all");
  if (const auto old = partition.rebalance(ranks.join(costs(10)))) partition.follow(*old, own);
  EXPECT_TRUE(std::ranges::equal(own, partition.own_part(all)));
}

TEST(MomentField, StartsAtZeroAndCopiesByValue) {
  const MomentField field(2);
  EXPECT_EQ(field[1], MomentVector{});
  field[1][3] = 5;
  MomentField copy;
  copy = field;
  MemoryArchive archive;
  archive.put("field", field.numbers());
  field[1][3] = 6;
  EXPECT_EQ(copy[1][3], 5);
  EXPECT_EQ(load_moments(archive, "field")[1], copy[1]);
}

}  // namespace
}  // namespace rarefy
