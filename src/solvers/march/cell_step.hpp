#pragma once

namespace rarefy {

/// The most nodes that travel down a line together: their working rows stay in the L1 cache.
inline constexpr int tile_nodes = 512;

/// A tile of nodes on its way down a line of cells.
struct Tile {
  int count = 0;
  const double* speed = nullptr;
  const double* slowness = nullptr;       ///< 1 / speed
  alignas(64) double behind[tile_nodes];  ///< this cell's f less the one before, as they were
  alignas(64) double face[tile_nodes];    ///< the mean f that crosses into this cell
};

/// One step of one cell. The mean of f over what crosses its downstream face comes from the
/// parabola through three cell means, which is third order, limited so that no new extremum
/// appears (Leonard's ULTIMATE QUICKEST scheme, 1991, on unequal cells).
class CellStep {
 public:
  /// Widths in the direction of flight. One of 0 stands for a value at the face itself.
  CellStep(double upstream, double width, double downstream, double dt);

  /// Updates `centre`, and moves the tile on to the next cell.
  void operator()(Tile& tile, double* centre, const double* downstream) const;

 private:
  double courant_, ahead_, ahead_slope_, behind_, behind_slope_;
};

}  // namespace rarefy
