#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace rarefy {

/// The runs of cell numbers that ranks never split. On a mesh of boxes each is the gas in one box.
class Tiles {
 public:
  using Index = std::array<int, 3>;
  using Edges = std::array<std::vector<double>, 3>;

  Tiles() = default;
  /// Each cell by itself.
  explicit Tiles(int cells);
  /// The layers across an axis, of cells that are in their order already.
  static Tiles layers(std::span<const Index> cells, int axis);
  /// Halves the gas again and again, and puts the cells in that order. Any run of tiles is then a
  /// compact part of the mesh. Cuts across the `mirrored` axes come late.
  static Tiles halves(std::span<Index> cells, const Edges& edges,
                      const std::array<bool, 3>& mirrored);
  /// The most cells that halves() leaves in a tile.
  static int most_cells(double cells);

  [[nodiscard]] int count() const { return static_cast<int>(starts_.size()) - 1; }
  /// The first cell of each, and last the number of cells.
  [[nodiscard]] const std::vector<int>& starts() const { return starts_; }
  [[nodiscard]] int of(int cell) const;
  /// For boxes: each after all from which molecules reach it, if they leave cells by these sides.
  [[nodiscard]] std::vector<int> from_upwind(const Index& exits) const;

 private:
  /// The cuts that lead to a tile, from the highest bit down.
  struct Path {
    std::uint64_t above = 0;                ///< the side of each that it lies on
    std::array<std::uint64_t, 3> across{};  ///< those that cross each axis
  };

  void add(std::size_t cells, const Path& path);

  std::vector<int> starts_{0};
  std::vector<Path> paths_;
};

}  // namespace rarefy
