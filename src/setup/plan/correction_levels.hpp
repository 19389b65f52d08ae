#pragma once

#include <vector>

#include "setup/plan/plan.hpp"

namespace rarefy {

/// A mesh and a degree on which the macroscopic correction is stated.
struct CorrectionLevel {
  Geometry geometry;
  int order = 0;
};

/// Of a direct solve on a level.
double factor_bytes(const Plan& plan, const CorrectionLevel& level);

/// None if the correction is solved directly on the plan's own points. Otherwise the levels of its
/// multigrid, from the finest, each within the one before. The last is solved directly.
std::vector<CorrectionLevel> correction_levels(const Plan& plan);

/// What the correction takes: on every rank alike, and shared among them.
struct CorrectionBytes {
  double repeated = 0, shared = 0;
};
CorrectionBytes correction_bytes(const Plan& plan);

}  // namespace rarefy
