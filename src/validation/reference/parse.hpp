#pragma once

#include <filesystem>
#include <string>

#include "validation/reference/reference.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// The columns of a file of any format, with what the files beside it add. Throws InputError.
Table read_table(const std::filesystem::path& file, const ReferenceTarget& target);

/// From columns of any format to a reference in the target's domain. Throws InputError.
Reference interpret_table(Table table, const ReferenceTarget& target, const std::string& columns);

}  // namespace rarefy::reading
