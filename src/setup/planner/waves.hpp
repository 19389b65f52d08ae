#pragma once

#include "setup/planner/forecast.hpp"

namespace rarefy {

/// Adds what the inside of a shock has beyond its ends: translation that is heated before rotation
/// follows, and heavy molecules that are still slipping through the light ones.
void add_shock_interior(const Mixture& gas, const Parcel& ahead, const Parcel& behind, int axis,
                        Forecast& forecast);

/// Adds what the shocks and expansions along an axis will make of the gas before the forecast's
/// horizon, reflections included. A sweep `forgets_start`, so only its openings launch waves.
void add_waves(const Case& problem, const Survey& survey, int axis, bool forgets_start,
               Forecast& forecast);

}  // namespace rarefy
