#pragma once

#include <string>
#include <string_view>

#include "validation/reference/table.hpp"

// Tecplot's ASCII files, after its Data Format Guide: ordered and finite-element zones, packed by
// POINT or BLOCK, with values at nodes or in cells.

namespace rarefy::reading {

/// True if the text has VARIABLES and a ZONE.
bool is_tecplot(std::string_view text);

/// Reads decoded text: a row for each node, or each cell, of every zone. Throws InputError.
Table parse_tecplot(std::string_view text, const std::string& origin);

}  // namespace rarefy::reading
