#pragma once

#include <string>

#include "validation/reference/reference.hpp"
#include "validation/reference/table.hpp"

namespace rarefy::reading {

/// From columns of any format to a reference in the target's domain. Throws InputError.
Reference interpret_table(Table table, const ReferenceTarget& target, const std::string& columns);

}  // namespace rarefy::reading
