#pragma once

#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "solvers/diagnostics/domain.hpp"

// From moments to what users read. The arrays cover the whole domain, not just this rank.

namespace rarefy {

/// Cell means on the output mesh, from the moments and the level M at each point.
Fields fields_of(const Domain& domain, const std::vector<MomentVector>& moments,
                 const std::vector<double>& levels, double time);

/// Each named boundary's figures, from the moments of the face distribution at each boundary point.
std::vector<BoundaryFigures> boundary_figures(const Domain& domain,
                                              const std::vector<MomentVector>& faces,
                                              const std::vector<MomentVector>& moments);

/// The integral of the moments over the domain.
MomentVector total_of(const Domain& domain, const std::vector<MomentVector>& moments);

/// Mass, momentum and energy, per unit of molecular mass.
using Totals = std::array<double, invariant_count>;

Totals totals_of(const MomentBasis& basis, const MomentVector& total);
/// What leaves through all boundaries together.
Totals outflow_of(const Domain& domain, const std::vector<MomentVector>& faces);

/// The changes relative to `reference`; momentum to its mass times its thermal speed.
Drift drift_of(const Totals& change, const Totals& reference);

/// Sets mass, mean_velocity, boundaries and shock_thickness, and warns of a missed pressure.
void summarise(const Domain& domain, const std::vector<MomentVector>& moments,
               const std::vector<MomentVector>& faces, Summary& summary);

/// Collective. f at the points of space nearest to those that the case asks for.
std::vector<DistributionSample> sample_distributions(const Domain& domain, const Distribution& f);

/// Where a point is, for a message.
std::string place_text(const Domain& domain, int point);

}  // namespace rarefy
