#pragma once

#include "physics/collision/relaxation.hpp"

namespace rarefy {

/// The collision step between two half steps of transport, by the trapezoidal rule. Its errors then
/// cancel the splitting's, and the gas has its own viscosity and conductivity at any step.
///
/// The rule is applied to a model whose stress and heat flux relax at the gas's own rates. The
/// remainder, Q less the model, is small and slow: it is kept in the point's cache, and evaluated
/// again only when the point's error budget calls for it.
RelaxationOutcome trapezoid_step(PointOperator& point, const RelaxationStep& step, int row,
                                 double* f, PointMemory memory);

}  // namespace rarefy
