#pragma once

#include <vector>

namespace rarefy {

/// A 1D flow against place and time, no finer than a picture of it.
struct Film {
  std::vector<double> edges;
  std::vector<double> times;  ///< ascending
  /// By time, then cell, then the `state_fields`; NaN in a solid.
  std::vector<double> values;
};

}  // namespace rarefy
