#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/result/summary.hpp"
#include "physics/boundary/boundary.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/element/discretisation.hpp"

// What the gas does to the boundaries. The moments cover the whole domain, not just this rank.

namespace rarefy {

/// Each surface's figures within the drawn domain, from the moments of the face distribution at
/// each FacePoint::number. The boundaries are any one species'.
/// `arrivals` are laid out as traced_arrivals() has them; the moments stand in for any that are
/// NaN. The `moments` at the points are read only if the flow does not vary along every axis.
std::vector<BoundaryFigures> boundary_figures(const Discretisation& space, const PhaseSpace& phase,
                                              const std::vector<Boundary>& boundaries,
                                              Moments faces, Moments moments,
                                              std::span<const double> arrivals = {});

/// A warning for each pressure boundary that misses its pressure.
std::vector<std::string> missed_pressures(const Mesh& mesh, const Mixture& gas,
                                          const std::vector<BoundaryFigures>& figures);

}  // namespace rarefy
