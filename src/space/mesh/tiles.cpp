#include "space/mesh/tiles.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

namespace rarefy {
namespace {

using Index = Tiles::Index;

/// The last cuts, in a part of this many tiles, go by its length and not by its cells. So thin
/// cells end up side by side, and can share a sample.
constexpr int shaped_tiles = 4;

int axis_to_cut(std::span<const Index> cells, const Tiles::Edges& edges,
                const std::array<bool, 3>& mirrored, bool by_length) {
  std::array<double, 3> sizes{};
  for (int a = 0; a < 3; ++a) {
    const auto [low, high] = std::ranges::minmax(cells, {}, [a](const Index& at) { return at[a]; });
    if (low[a] == high[a]) continue;
    // A sweep crosses a mirror's axis twice in a row, so ranks along it wait longer.
    sizes[a] = by_length ? edges[a][high[a] + 1] - edges[a][low[a]]
                         : (high[a] - low[a] + 1) * (mirrored[a] ? 0.5 : 1);
  }
  return static_cast<int>(std::ranges::max_element(sizes) - sizes.begin());
}

/// The index at which the upper half starts. The cells must not all have one.
int middle_of(std::span<const Index> cells, int axis) {
  std::vector<int> places;
  for (const Index& cell : cells) places.push_back(cell[axis]);
  std::ranges::sort(places);
  const int median = places[places.size() / 2];
  const auto unevenness = [&](int cut) {
    return std::abs(2 * (std::ranges::lower_bound(places, cut) - places.begin()) -
                    std::ssize(places));
  };
  return unevenness(median) <= unevenness(median + 1) ? median : median + 1;
}

}  // namespace

Tiles::Tiles(int cells) : starts_(cells + 1) { std::iota(starts_.begin(), starts_.end(), 0); }

void Tiles::add(std::size_t cells, const Path& path) {
  starts_.push_back(starts_.back() + static_cast<int>(cells));
  paths_.push_back(path);
}

Tiles Tiles::layers(std::span<const Index> cells, int axis) {
  Tiles tiles;
  while (!cells.empty()) {
    const int layer = cells.front()[axis];
    const auto end =
        std::ranges::partition_point(cells, [&](const Index& at) { return at[axis] == layer; });
    Path path{.above = static_cast<std::uint64_t>(layer)};
    path.across[axis] = ~std::uint64_t{0};
    tiles.add(end - cells.begin(), path);
    cells = {end, cells.end()};
  }
  return tiles;
}

// Small enough for ranks to get even shares, and large enough for cells to share samples.
int Tiles::most_cells(double cells) {
  return static_cast<int>(std::clamp(std::max(cells / 128, std::min(cells / 24, 6.0)), 1.0, 64.0));
}

Tiles Tiles::halves(std::span<Index> cells, const Edges& edges,
                    const std::array<bool, 3>& mirrored) {
  struct Part {
    std::span<Index> cells;
    Path path;
    std::uint64_t bit;  ///< of its own cut
  };
  const std::size_t most = most_cells(static_cast<double>(cells.size()));
  Tiles tiles;
  std::vector<Part> waiting{{cells, {}, std::uint64_t{1} << 63U}};
  while (!waiting.empty()) {
    auto [own, path, bit] = waiting.back();
    waiting.pop_back();
    if (own.size() <= most || bit == 0) {
      tiles.add(own.size(), path);
      continue;
    }
    const int axis = axis_to_cut(own, edges, mirrored, own.size() <= shaped_tiles * most);
    const int middle = middle_of(own, axis);
    const auto cut = std::stable_partition(own.begin(), own.end(),
                                           [&](const Index& at) { return at[axis] < middle; });
    path.across[axis] |= bit;
    waiting.push_back({{cut, own.end()}, {path.above | bit, path.across}, bit >> 1U});
    waiting.push_back({{own.begin(), cut}, path, bit >> 1U});
  }
  return tiles;
}

int Tiles::of(int cell) const {
  return static_cast<int>(std::ranges::upper_bound(starts_, cell) - starts_.begin()) - 1;
}

std::vector<int> Tiles::from_upwind(const Index& exits) const {
  std::vector<int> order(count());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int tile) {
    std::uint64_t downwind = paths_[tile].above;
    for (int a = 0; a < 3; ++a) downwind ^= exits[a] == 0 ? paths_[tile].across[a] : 0;
    return downwind;
  });
  return order;
}

}  // namespace rarefy
