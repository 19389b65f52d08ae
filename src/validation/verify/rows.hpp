#pragma once

#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "validation/verify/verify.hpp"

// From a case to the rows of a check.

namespace rarefy::verify {

struct Solved {
  Summary summary;
  Fields fields;
};

/// On the planner's first plan, with no error control.
Solved solve(const Case& problem);

CheckRow row_of(const Summary& summary);
CheckRow held_to(CheckRow row, double published, double limit);

/// A normal shock's fields, from 0 to 1 across it; the velocity from 1 to 0.
struct ShockProfile {
  ShockProfile(const Case& problem, const Fields& fields);

  /// One of those, at a distance from where the density is 0.5.
  [[nodiscard]] double at(const std::vector<double>& field, double distance) const;

  std::vector<double> x, density, velocity, temperature;
};

}  // namespace rarefy::verify
