#pragma once

#include <vector>

#include "space/mesh/mesh.hpp"

namespace rarefy {

/// The connected parts of a mesh's gas, and what bounds each.
struct Rooms {
  explicit Rooms(const Mesh& mesh);

  std::vector<std::vector<int>> neighbours;  ///< of each cell, across periodic faces too
  std::vector<int> of_cell;
  std::vector<bool> closed;    ///< no molecule enters or leaves
  std::vector<bool> anchored;  ///< a wall or an opening fixes its steady state
};

}  // namespace rarefy
