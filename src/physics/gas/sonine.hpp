#pragma once

#include "physics/gas/gas.hpp"

namespace rarefy {

/// Transport coefficients over their first approximations.
struct SonineFactors {
  double viscosity = 1;
  double conductivity = 1;
};

/// The Chapman-Enskog approximation with this many Sonine polynomials. It rises with `terms`.
SonineFactors sonine_factors(const Gas& gas, int terms);

}  // namespace rarefy
