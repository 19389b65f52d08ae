#pragma once

#include "app/control/outcome.hpp"
#include "base/parallel/communicator.hpp"

namespace rarefy {

struct Difference {
  double size = 0;
  ErrorEstimate::Quantity quantity{};

  [[nodiscard]] Difference times(double factor) const { return {factor * size, quantity}; }
};

/// Collective. The largest difference between two runs of one flow, among the quantities that the
/// accuracy covers. Each counts against its own scale, which docs/accuracy.md defines.
Difference difference(const Plan& plan, const Outcome& rougher, const Outcome& better,
                      const Communicator& ranks = {});

}  // namespace rarefy
