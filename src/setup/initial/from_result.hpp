#pragma once

#include "io/result/fields.hpp"
#include "space/element/discretisation.hpp"
#include "space/partition/moment_field.hpp"

namespace rarefy {

/// The moments at each point, interpolated from another result. `mass` is a molecule's.
MomentField moments_from(const Fields& fields, const Discretisation& space,
                         const MomentBasis& basis, double mass);

/// Grad's distribution: the Maxwellian times the polynomial that gives these moments.
void set_from_moments(const MomentBasis& basis, const MomentVector& m, double* f);

}  // namespace rarefy
