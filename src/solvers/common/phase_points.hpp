#pragma once

#include <array>
#include <string>
#include <vector>

namespace rarefy {

/// Where a solver keeps f. An array of f runs over points, then species, then nodes.
struct PhasePoints {
  std::vector<std::vector<double>> positions;  ///< for each axis of space, each point's coordinate
  std::vector<double> volumes;
  std::vector<std::string> species;  ///< none unless the case names them
  /// For each species, each node's. A folded node's weight counts its images too.
  std::array<std::vector<double>, 3> velocities;
  std::vector<double> weights;
  std::vector<std::string> symmetries;  ///< that the nodes take for granted, as "even in v_z"
};

}  // namespace rarefy
