#pragma once

#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

// Collisions within a cold beam change nothing, but modes too coarse for it would scatter it. So Q
// is taken about the beam, Q(f, f) - Q(core, core), and the modes need resolve only the rest of f.

/// Fits `core` to the highest peak of f. False if that has not a Maxwellian's shape.
bool fit_core(const double* f, Equilibrium& core);

/// Whether it is worth taking Q about a core, and not about the Maxwellian of the whole.
bool is_beam(const Equilibrium& core, const Equilibrium& whole);

/// Whether the core could be a part of the whole.
bool is_part(const Equilibrium& core, const Equilibrium& whole);

}  // namespace rarefy
