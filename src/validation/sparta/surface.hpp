#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "setup/case/case.hpp"
#include "validation/sparta/settings.hpp"

namespace rarefy::sparta {

/// A line in 2D, with gas to its left; or a triangle in 3D, which turns anticlockwise as the gas
/// sees it.
struct Element {
  std::size_t type = 0;  ///< its solid's place in the list, from 1; or `cap_type`
  std::vector<Vector> corners;
};

/// The watertight skin of the solids, placed as in `Bodies`.
struct Skin {
  std::vector<Element> elements;
  /// Bounds the elements in a cell, and the parts they cut it into.
  std::size_t most_in_a_cell = 0;
};

/// The type of the elements that end a solid at a face that emits.
inline std::size_t cap_type(const Case& problem) { return problem.solids.size() + 1; }

/// Of the solids, or else the whole border if the case is_bordered().
Skin make_skin(const Case& problem, const Settings& settings);

/// The skin as a SPARTA surface file, without its title line.
std::string surface_file(const Skin& skin, const Settings& settings);

}  // namespace rarefy::sparta
