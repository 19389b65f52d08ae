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

/// The same for rows that have only the id of a cell.
std::vector<Bin> place_by_id(const Table& table, const Quantities& quantities,
                             const ReferenceTarget& target, Reference& reference);

/// Throws InputError unless `from` and `to` lie in the domain. It gives the likely cause, and the
/// `--columns` that mends these quantities.
void check_fit(double from, double to, std::size_t axis, const ReferenceTarget& target,
               const std::string& origin, const Quantities& quantities = {});

/// The `--columns` that exchanges an axis with x, in the coordinates and in the components.
std::string exchange_with_x(std::size_t axis, const Quantities& quantities);

}  // namespace rarefy::reading
