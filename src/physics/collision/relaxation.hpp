#pragma once

#include <cstdint>

#include "physics/collision/point_operator.hpp"

namespace rarefy {

/// Each point checks its directions by doubling once in this many steps.
inline constexpr int check_period = 64;

struct RelaxationStep {
  double dt = 0;
  double horizon = 0;  ///< the time over which errors in Q build up
  double largest = 0;  ///< the flow's signal, from the step before
  /// The step's number, and that of the first row among all points. They decide whose turn it is
  /// to check.
  std::int64_t number = 0, first_point = 0;
  /// Near vacuum: ripples must not outweigh the thin gas that they stream into.
  bool gate = false;
};

struct RelaxationOutcome {
  double signal = 0;  ///< the largest
  bool gated = false;
};

/// Advances df/dt = Q(f, f) at one point: second order, and stable at any stiffness.
RelaxationOutcome relax_point(PointOperator& point, const RelaxationStep& step, int row, double* f,
                              PointMemory memory);

}  // namespace rarefy
