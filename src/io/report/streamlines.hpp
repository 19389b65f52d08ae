#pragma once

#include <array>
#include <vector>

#include "io/report/plot.hpp"

namespace rarefy {

/// Points in a picture of the map, from its lower left corner, in the direction of the flow.
using Streamline = std::vector<std::array<double, 2>>;

/// Evenly spaced streamlines of `map.flow` in a picture of this size, which stop at solids and
/// where they near one another (after Jobard and Lefer, 1997).
std::vector<Streamline> trace_streamlines(const ColourMap& map, double width, double height);

}  // namespace rarefy
