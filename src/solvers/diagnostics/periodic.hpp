#pragma once

#include <array>
#include <optional>

#include "io/result/summary.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

/// None for a wall that does not move. `powers` are the integrals over the wall of its amplitude
/// times the two parts of the traction.
std::optional<Impedance> impedance_of(const Oscillation& oscillation, double frequency,
                                      const std::array<double, 2>& powers);

/// Gives a run in time its Response, from the last period of its history, if that has a whole one
/// and its walls have just one frequency. It notes if the loads still change by over `accuracy`.
void add_fitted_response(const Mesh& mesh, const History& history, double accuracy,
                         Summary& summary);

}  // namespace rarefy
