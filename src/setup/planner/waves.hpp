#pragma once

#include "setup/planner/forecast.hpp"

namespace rarefy {

/// viscosity / p; infinite without collisions.
double relaxation_time(const Case& problem, const Macro& state);

/// The one Maxwellian that has the totals of a region's streams.
Macro mixed_state(const Region& region, const Gas& gas);

/// Adds what the shocks and expansions along an axis will make of the gas before the forecast's
/// horizon, reflections included. A sweep `forgets_start`, so only its openings launch waves.
void add_waves(const Case& problem, const Survey& survey, int axis, bool forgets_start,
               Forecast& forecast);

}  // namespace rarefy
