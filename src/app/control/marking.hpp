#pragma once

#include <array>

#include "app/control/outcome.hpp"

namespace rarefy {

/// The plan with its roughest layers of cells split in two, along the `free` axes alone. The
/// outcome must have order + 1 rows for each cell along each axis.
///
/// Upwinding makes entropy at the rate of the squared jumps across faces, and the error of a flux
/// is in proportion to that. A cell's top coefficient stands for the jump that a wall hides.
Plan split_roughest(Plan plan, const Outcome& outcome, const std::array<bool, 3>& free);

}  // namespace rarefy
