#pragma once

#include <string>
#include <vector>

#include "setup/case/case.hpp"

namespace rarefy::sparta {

/// Throws InputError, naming the key, for what a SPARTA deck cannot express. Returns a warning for
/// each thing that it expresses only roughly.
std::vector<std::string> check_expressible(const Case& problem);

}  // namespace rarefy::sparta
