#pragma once

#include <vector>

#include "validation/reference/columns.hpp"
#include "validation/reference/reference.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// Fills the reference's bins and fields from the rows, whose places are `bins`. Of several
/// snapshots it takes the mean and its standard error, or those at the target's time.
/// Throws InputError, as for a field that has no value at all.
void gather_rows(const Table& table, Quantities quantities, const std::vector<Bin>& bins,
                 const ReferenceTarget& target, Reference& reference);

}  // namespace rarefy::reading
