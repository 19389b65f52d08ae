#pragma once

#include <functional>

namespace rarefy {

/// The integrals of 1 - P_l(cos chi) over the cross-section, for l = 1, 2 and 4, over pi. All three
/// are 1 for hard spheres of unit diameter.
struct CrossSections {
  double first = 0, second = 0, fourth = 0;
};

/// By classical mechanics, for an energy of relative motion. The potential must repel at short
/// range, and be smooth beyond a distance of about 1.
CrossSections classical_cross_sections(const std::function<double(double)>& potential,
                                       double energy);

}  // namespace rarefy
