#pragma once

#include <vector>

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// The gas beside one end of a domain that varies along one axis.
struct EndLayer {
  double duration = 0;      ///< for which it is disturbed; 0 if nothing reaches it
  double path = unbounded;  ///< its mean free path, at a wall's temperature
  double speed = 0;         ///< its thermal speed there
};

/// The states that a flow is expected to pass through.
struct Forecast {
  std::vector<Macro> states;
  FlowScales scales;
  double density_ratio = 1;  ///< infinite if the gas meets a vacuum
  std::array<EndLayer, 2> ends;
  std::vector<double> bursts;  ///< where a jump along such an axis launches a strong shock
  /// Gas with a lower theta comes only of expansions that are slow enough to stay in equilibrium.
  double smooth_below = 0;
};

/// A sweep `forgets_start`: its boundaries fix all but the density. States that a trial run has
/// `found` are added.
Forecast forecast_of(const Case& problem, const Survey& survey, bool forgets_start,
                     const std::vector<Macro>& found = {});

}  // namespace rarefy
