#pragma once

#include <cstddef>
#include <vector>

#include "validation/reference/tecplot_tokens.hpp"

namespace rarefy::reading {

struct TecplotZone {
  double time = 0;
  std::size_t nodes = 0;
  std::vector<std::vector<double>> values;  ///< of each variable, at the nodes or in the cells
  std::vector<bool> in_cells;               ///< for each variable
  std::vector<std::size_t> lines;           ///< of each node, or else the zone's first
  std::size_t corners = 0;                  ///< of each cell
  std::vector<std::size_t> cells;           ///< the nodes of one cell after another
};

/// Reads what follows the word ZONE. It may share variables with `earlier` zones. `budget` is the
/// number of values that the file may yet hold. Throws InputError.
TecplotZone read_zone(TecplotTokens& tokens, std::size_t variables,
                      const std::vector<TecplotZone>& earlier, double& budget);

}  // namespace rarefy::reading
