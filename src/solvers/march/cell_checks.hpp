#pragma once

#include "base/core/bounds.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/mesh/mesh.hpp"

// What the Strang solver asks of its cells' moments after each step.

namespace rarefy {

/// What is impossible about a cell; null if nothing is. Gas thinner than `trace` is as good as
/// none.
const char* flaw_of(const PhaseSpace& phase, Moments cell, double trace);

/// The thinnest and the densest gas in these cells, or beyond a boundary.
Range densities_present(const PhaseSpace& phase, const Mesh& mesh, Moments cells);

}  // namespace rarefy
