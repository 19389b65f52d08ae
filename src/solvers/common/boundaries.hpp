#pragma once

#include <vector>

#include "physics/boundary/boundary.hpp"
#include "setup/plan/plan.hpp"
#include "space/element/discretisation.hpp"

namespace rarefy {

/// The discretisation and the phase space must outlive them.
Boundaries make_boundaries(const Plan& plan, const Discretisation& space, const PhaseSpace& phase);

/// The molecules of a species that an inflow or an outgassing wall adds, per area and time.
double supply_of(const Condition& condition, const Mixture& gas, int species);

/// The amplitudes of a wall's temperature and velocity at a boundary point; zero on any other.
WallPoint swing_at(const Discretisation& space, int boundary);

/// Moves every oscillating wall to a time.
void set_time(Boundaries& boundaries, double time);

}  // namespace rarefy
