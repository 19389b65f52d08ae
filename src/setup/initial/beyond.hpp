#pragma once

#include <vector>

#include "physics/phase/phase_space.hpp"
#include "space/partition/partition.hpp"

// The gas beyond vessels' faces, of which no initial state or result says anything.

namespace rarefy {

/// For each cell, the state of the vessel that it lies in; null for a drawn cell.
std::vector<const GasState*> vessel_states(const Mesh& mesh);

/// Draws this rank's moments there toward their vessel's, the more so the farther out they lie.
void fade_into_vessels(const Partition& partition, const PhaseSpace& phase,
                       const MomentField& moments);

}  // namespace rarefy
