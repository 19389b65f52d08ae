#pragma once

#include <vector>

#include "setup/case/survey.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// The states that a flow is expected to pass through.
struct Forecast {
  std::vector<Macro> states;
  FlowScales scales;
  double density_ratio = 1;  ///< infinite if the gas meets a vacuum
};

/// A sweep forgets the initial state, so its forecast differs from that of marching.
Forecast forecast_of(const Case& problem, const Survey& survey, Method method);

}  // namespace rarefy
