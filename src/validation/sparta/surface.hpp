#pragma once

#include <string>

#include "setup/case/case.hpp"
#include "validation/sparta/settings.hpp"

namespace rarefy::sparta {

/// The skin of the solids, as a SPARTA surface file without its title line: lines in 2D, triangles
/// in 3D. An element's type is its solid's place in the list, from 1. A thin plate is given a
/// hundredth of a cell's thickness.
std::string surface_file(const Case& problem, const Settings& settings);

}  // namespace rarefy::sparta
