#pragma once

#include <vector>

#include "physics/velocity/equilibrium.hpp"
#include "setup/case/case.hpp"

namespace rarefy {

/// The range of states that a flow is expected to pass through: those that the case names, and
/// what shocks, expansions, friction and the body force will make of them.
struct Outlook {
  std::vector<Macro> states;
  double hottest = 0, coldest = 0;             ///< thermal speeds
  double fastest = 0;                          ///< flow speed
  double shortest_path = 0, longest_path = 0;  ///< mean free paths; infinite without collisions
  double shortest_time = 0, longest_time = 0;  ///< viscosity / p; likewise
  double density_ratio = 1;                    ///< infinite if the gas meets a vacuum
  /// How long the flow has: the end time, or the time to cross the domain.
  double horizon = 0;
  /// Results hang on the viscosity and conductivity themselves, as at walls, and not just on waves.
  bool diffusive = false;
  double thickness = 0;  ///< the longest varying axis, in the shortest free paths
  /// The steady solver needs its macroscopic correction. With nothing to anchor the flow those
  /// equations are singular, and the first guess is the answer.
  bool needs_correction = false;
};

Outlook outlook_of(const Case& problem);

/// Roughly how thick the case's normal shock will be.
double shock_thickness_guess(const Case& problem, const Outlook& outlook);

}  // namespace rarefy
