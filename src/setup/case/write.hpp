#pragma once

#include <string>

#include "setup/case/case.hpp"

namespace rarefy {

/// YAML that parse_case turns back into the same case, to the last bit.
std::string to_yaml(const Case& problem);

}  // namespace rarefy
