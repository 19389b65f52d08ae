#pragma once

#include <vector>

#include "validation/reference/columns.hpp"
#include "validation/reference/reference.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// The bin of each row of the table, in the target's domain. Says how it read the coordinates in
/// the reference's notes and warnings, and throws InputError if they do not fit.
std::vector<Bin> place_rows(const Table& table, const Quantities& quantities,
                            const ReferenceTarget& target, Reference& reference);

/// Throws InputError, with the likely cause, unless `from` and `to` lie in the domain.
void check_fit(double from, double to, std::size_t axis, const ReferenceTarget& target,
               const std::string& origin);

}  // namespace rarefy::reading
