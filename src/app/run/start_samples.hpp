#pragma once

#include <string>

#include "setup/case/start.hpp"
#include "validation/reference/reference.hpp"

namespace rarefy {

/// Puts a file's rows on their grid, with every field as it is given. A solid takes the values of
/// the gas beside it. Throws InputError unless the gas has a possible value at every place.
Samples samples_of(const Reference& rows, const Case& problem, const std::string& file);

}  // namespace rarefy
