#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "physics/collision/model.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/steady/flow_signal.hpp"

namespace rarefy {

/// A flow has settled once an iteration has changed it by less than this. Local boxes follow it
/// until then.
inline constexpr double settled_change = 0.03;

/// The steady iterations so far.
struct Iterations {
  std::int64_t count = 0;
  const std::vector<double>& changes;  ///< that each made
  double since_refinement = 0;         ///< their sum since the points last kept their Refinements
};

/// What the next one's evaluation of Q may spend and change. Only the Boltzmann operator has a
/// `signal`.
ErrorBudget iteration_budget(const Plan& plan, const Iterations& done,
                             const std::optional<FlowSignal>& signal);

}  // namespace rarefy
