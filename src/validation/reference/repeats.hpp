#pragma once

#include <cstddef>
#include <span>

#include "validation/reference/columns.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// Puts the values of rows that have the same coordinates into the first of them, as the table's
/// format calls for. Throws InputError if it has no reason to repeat a place.
void merge_rows(std::span<const std::size_t> rows, const Table& table, Quantities& quantities);

}  // namespace rarefy::reading
