#pragma once

#include <vector>

#include "physics/phase/phase_space.hpp"
#include "space/partition/sampled_rows.hpp"

// The molecules that reach a boundary, per area and time: Int max(v . n, 0) f.

namespace rarefy {

/// Collective. By FacePoint::number, and then by species. What leaves a cell with a polynomial is
/// that polynomial's own value at the face, so this is exact for the sweeps. Given a sweep's
/// own, `at_boundaries` of this rank, only the cells beside vessels' openings need their f.
std::vector<double> traced_arrivals(const Partition& partition, const PhaseSpace& phase,
                                    const SampledRows& f,
                                    std::span<const double> at_boundaries = {});

/// From a Gaussian with the same flow and stress along the normal, where only moments are known.
double gaussian_arrivals(const Fluxes& fluxes, const Vector& normal);

}  // namespace rarefy
