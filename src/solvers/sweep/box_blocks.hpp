#pragma once

#include <array>
#include <vector>

#include "physics/phase/phase_space.hpp"
#include "solvers/sweep/cell_solver.hpp"
#include "solvers/sweep/node_chunk.hpp"
#include "space/element/discretisation.hpp"

namespace rarefy {

/// The sets in which nodes cross a mesh of boxes. They depend neither on the threads nor on the
/// ranks.
struct BoxBlocks {
  /// The nodes that fly the same way along each varying axis. Bit i of its number is the exit along
  /// the i-th.
  struct Octant {
    std::array<int, 3> exits{};  ///< the side by which they leave a cell, along each axis
    NodeSpans nodes;
    /// The element's numbers of the points and face points, as counted in the direction of flight.
    std::array<int, most_points> points{};
    std::array<std::array<int, most_face_points>, 3> lines{};
  };
  /// What one thread carries, and one message holds.
  struct Block {
    int octant = 0, component = 0;
    std::vector<NodeRun> chunks{};  ///< the strips of each
    int values = 0;                 ///< in all of them
  };

  /// A strip has so many `lanes`.
  BoxBlocks(const Discretisation& space, const PhaseSpace& phase, int lanes);

  std::vector<Octant> octants;
  std::vector<Block> blocks;
  int longest_chunk = 0;
};

}  // namespace rarefy
