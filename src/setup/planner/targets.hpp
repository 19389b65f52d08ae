#pragma once

#include <array>

#include "setup/case/case.hpp"

namespace rarefy {

/// What one `accuracy` asks of each part of the method. docs/method.md gives the reasons. Speeds
/// are in units of sqrt(k T / m).
struct Targets {
  double error;

  double reach;       ///< the box's half-width where walls feel the viscosity, of the hottest gas
  double spacing;     ///< the modes' spacing there, of the coldest gas
  double wave_reach;  ///< the same two for shocks and other waves
  double wave_spacing;
  double node_surplus;  ///< half-range nodes, over the fewest that are stable
  double most_nodes;    ///< a side, for free flight in 1D

  double direction_tolerance;
  int terms;

  double wall_step;  ///< the time step over viscosity / p, where walls feel the viscosity
  double wave_step;
  int fewest_steps;
  double path_cells;                ///< finite volumes in a mean free path
  std::array<int, 3> fewest_cells;  ///< finite volumes along an axis, in 1D, 2D and 3D
  std::array<int, 3> most_cells;

  std::array<int, 3> order;           ///< of the steady solver's cells, in 1D, 2D and 3D
  std::array<double, 3> first_width;  ///< of its cell at a wall, over the mean free path
  std::array<double, 3> growth;       ///< from one of its cells to the next
  std::array<double, 3> across;       ///< its widest cells that fit between two boundaries
  double steady_tolerance;
};

/// The bytes that the steady solver's macroscopic correction may take, if one copy of f is less.
inline constexpr double correction_room = 2e9;

constexpr Targets targets_of(Accuracy accuracy) {
  // clang-format off
  if (accuracy == Accuracy::draft) {
    return {2e-2,  6.6, 0.83, 6.2, 0.85, 1.0, 48,  0.03, 2,  0.35, 0.6, 20, 0.8, {30, 16, 8}, {200, 32, 16},
            {2, 1, 1}, {0.2, 0.3, 0.5}, {4, 1.8, 2}, {2, 6, 4}, 2e-3};
  }
  if (accuracy == Accuracy::standard) {
    return {3e-3,  7.8, 0.67, 6.5, 0.76, 1.0, 96,  0.015, 3,  0.12, 0.3, 40, 2, {60, 24, 12}, {800, 64, 24},
            {3, 2, 1}, {0.1, 0.3, 0.25}, {4, 2.3, 1.7}, {3, 4, 6}, 2e-4};
  }
  return {5e-4,  8.7, 0.56, 7.6, 0.66, 1.25, 144,  0.004, 5,  0.05, 0.12, 100, 4, {120, 48, 20}, {2000, 128, 40},
          {3, 2, 2}, {0.02, 0.1, 0.2}, {3, 1.9, 2.3}, {4, 6, 4}, 2e-5};
  // clang-format on
}

}  // namespace rarefy
