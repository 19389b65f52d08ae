#pragma once

#include <cstdint>

#include "physics/collision/operator.hpp"

namespace rarefy {

struct RelaxationStep {
  double dt = 0;
  double horizon = 0;  ///< the time over which errors in Q build up
  double largest = 0;  ///< the flow's signal, from the step before
  bool check = false;
  /// Near vacuum: ripples must not outweigh the thin gas that they stream into.
  bool gate = false;
};

struct RelaxationOutcome {
  double signal = 0;
  bool gated = false;
};

/// Advances df/dt = Q(f, f) in one cell: second order, and stable at any stiffness.
RelaxationOutcome relax(CollisionOperator& collisions, CollisionCell& cell,
                        const RelaxationStep& step, double* f, double* record);

}  // namespace rarefy
