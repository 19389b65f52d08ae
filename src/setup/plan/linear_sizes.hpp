#pragma once

#include <algorithm>
#include <vector>

#include "setup/plan/correction_levels.hpp"

// How large a linear problem is, for its solver and for the planner.

namespace rarefy {

/// The most steps of GMRES between restarts, for a state of so many numbers.
inline int cycle_length(double numbers) {
  constexpr double room = 4e7;
  return static_cast<int>(std::clamp(room / numbers, 20.0, 150.0));
}

/// Whether molecules fall out of phase as they cross a flat gap, or fly between collisions.
bool dephases(const Plan& plan);
/// Whether a TurnedSweeper then takes its sweeps; and its speeds, for so many real ones on a side.
bool turns_speeds(const Plan& plan);
inline int turned_nodes(int real) { return 2 * real + 4; }

/// As correction_levels(). The direct solve is kept longer where it is smaller, or sound needs it.
std::vector<CorrectionLevel> linear_levels(const Plan& plan);

/// The bytes on each rank.
double linear_memory(const Plan& plan, int threads);
/// For one state of the gas, in the units of expected_work().
double linear_work(const Plan& plan);

/// The same plan for other gas at rest, with walls at its temperature.
Plan at_rest_in(Plan plan, const GasState& state);

}  // namespace rarefy
