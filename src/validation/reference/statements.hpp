#pragma once

#include <string>
#include <vector>

#include "validation/reference/reference.hpp"

namespace rarefy::reading {

/// Takes from a table's comments what they state in these forms:
///
///     time = 8.4e-07
///     L = 1 mm
///     wall x=L: shear_stress = -2.0196 +- 0.0006, heat_flux = 303.01 +- 0.19, pressure = 6.598
void read_statements(const std::vector<std::string>& comments, Reference& reference);

}  // namespace rarefy::reading
