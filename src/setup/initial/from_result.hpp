#pragma once

#include "io/result/fields.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// The moments at this rank's points, interpolated from another result. Throws InputError if that
/// lacks a species.
MomentField moments_from(const Fields& fields, const Partition& partition, const PhaseSpace& phase);

/// Grad's distribution for each species: the Maxwellian times the polynomial that gives its
/// moments.
void set_from_moments(const PhaseSpace& phase, Moments m, double* f);

}  // namespace rarefy
