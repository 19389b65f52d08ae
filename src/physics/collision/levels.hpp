#pragma once

#include <array>

#include "physics/collision/spectral.hpp"

namespace rarefy {

/// The levels M that adaptive runs choose from. At 0, Shakhov's model stands in, at no transforms.
inline constexpr std::array<int, 6> adaptive_levels = {0, 4, 6, 8, 12, 16};

/// A point checks its directions by doubling once in this many steps, or evaluations.
inline constexpr int check_period = 64;

/// The errors of real cells lie within this factor of the usual one.
inline constexpr double error_spread = 4;

/// The usual error of each level, relative to |Q|.
constexpr double usual_error(int level) {
  constexpr std::array<double, 6> errors = {1.5, 0.1, 0.025, 0.0125, 0.003, 0.001};
  for (std::size_t i = 0; i < errors.size(); ++i) {
    if (adaptive_levels[i] == level) return errors[i];
  }
  return 0;
}

/// The lowest level whose usual error is within `allowed`. It leaves `current` for a lower level
/// only with a margin, so that a cell near a threshold does not flicker.
constexpr int predicted_level(double allowed, int current) {
  constexpr double margin = 0.8;
  for (const int level : adaptive_levels) {
    if (usual_error(level) <= (level < current ? margin : 1) * allowed) return level;
  }
  return adaptive_levels.back();
}

/// The nested levels that check a prediction: the difference of the first two measures the error,
/// and a third is there to refine to.
constexpr Levels doubling_of(int level) {
  if (level == 4) return {4, 8, 0};
  if (level == 8) return {4, 8, 16};
  return level == 16 ? Levels{8, 16, 0} : Levels{6, 12, 0};
}

}  // namespace rarefy
