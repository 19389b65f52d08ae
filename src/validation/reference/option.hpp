#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "validation/reference/table.hpp"
#include "validation/reference/units.hpp"

// The text of `--columns`.

namespace rarefy::reading {

/// What the option says of each column: empty where it says nothing, and "-" to leave it out.
/// Throws InputError.
std::vector<std::string> requested_names(const Table& table, const std::string& option);

/// Takes "*FACTOR+OFFSET", or either alone, from the end of a name. Throws InputError for any
/// other arithmetic.
std::optional<Conversion> take_scaling(std::string_view& name);

/// The unit's conversion, and then the scaling. A standard error takes no offset and no sign.
Conversion scaled(Conversion unit, const std::optional<Conversion>& scaling, bool standard_error);

/// False if the scaling changes the size of the values, and so stands in for their unit.
bool keeps_unit(const std::optional<Conversion>& scaling);

/// The unit in a header, even one whose name is unknown; empty if it states none.
std::string stated_unit(std::string_view header);

/// A column as messages name it.
std::string column_label(const Table& table, std::size_t c);
/// A column as the option can name it, inside a shell's single quotes.
std::string column_key(const Table& table, std::size_t c);

/// Throws InputError with the problem, and the ways to name the column or leave it out.
[[noreturn]] void refuse_column(const Table& table, std::size_t c, const std::string& problem);

}  // namespace rarefy::reading
