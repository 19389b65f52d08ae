#pragma once

#include <string>
#include <string_view>

namespace rarefy::reading {

/// Throws InputError if the bytes are of a known format that is not read, with its name and a way
/// to get one that is.
void refuse_other_format(std::string_view bytes, const std::string& origin);

}  // namespace rarefy::reading
