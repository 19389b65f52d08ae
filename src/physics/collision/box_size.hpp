#pragma once

#include <cmath>

#include "physics/settings/collision.hpp"
#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

/// The size of one point's collision box.
struct BoxSize {
  int modes = 0;     ///< N, along each axis
  int widening = 0;  ///< the steps by which it is wider than the point's Maxwellian needs
  Macro core;  ///< the cold beam that Q is taken about; with no density, it is that Maxwellian

  [[nodiscard]] double width_factor() const { return std::pow(1.2, widening); }
};

/// The widening after which g's tails outside the box hold at most `spill` of the thermal energy.
int widening_for(const Equilibrium& maxwellian, const double* g, double spill, const BoxPlan& plan);

/// How much narrower than M the sharpest feature of `rest` is. A low one counts for less, as its
/// errors do: it is taken for a Maxwellian of its height that holds a fixed share of the gas.
double sharpness(const Equilibrium& maxwellian, const double* rest);

/// The modes of a box that is `contrast` times as wide as its narrowest gas needs.
int box_modes(const BoxPlan& plan, double contrast);

/// Whether enough of `rest` lies outside the usual box to be hot gas. A box that was widened for
/// less would fail to resolve the bulk, whose ripples would then widen it further.
bool lies_in_tails(const Equilibrium& maxwellian, const double* rest, const BoxPlan& plan);

}  // namespace rarefy
