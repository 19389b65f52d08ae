#pragma once

#include <array>

#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

/// The two states beside the contact in the exact solution of the Euler equations, for gas `left`
/// and `right` of a plane across `axis`. Where a vacuum opens, their density is nearly 0.
std::array<Macro, 2> riemann_states(const Macro& left, const Macro& right, int axis, double gamma);

}  // namespace rarefy
