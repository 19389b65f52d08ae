#pragma once

#include "physics/velocity/equilibrium.hpp"

// The model operators, for f = M + g. Each relaxes the stress at `rate` = p / viscosity and the
// heat flux at `prandtl` times that. They conserve once their invariants are removed.

namespace rarefy {

/// Shakhov (1968). With `prandtl` = 1 it is the BGK model.
void shakhov_rate(const Equilibrium& equilibrium, const double* g, double rate, double prandtl,
                  double* q);

/// The ellipsoidal-statistical model of Holway (1966). Its collision frequency is prandtl x rate.
void ellipsoidal_rate(const Equilibrium& equilibrium, const double* g, double rate, double prandtl,
                      double* q);

}  // namespace rarefy
