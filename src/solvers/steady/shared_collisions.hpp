#pragma once

#include <functional>

#include "base/core/pulse.hpp"
#include "physics/collision/model.hpp"
#include "physics/phase/phase_space.hpp"

namespace rarefy {

/// A row of each for every one of this rank's samples.
struct CollisionRows {
  Distribution f;
  CollisionRecords records;
  Distribution results;
};

/// Brings a row of results up to date, from a row of f and its Q. Threads call it.
using UseRate = std::function<void(const double* f, const PointRate& rate, double* result)>;

/// Collective. Evaluates Q at every rank's samples. Sweeps need ranks to have equal numbers of
/// cells, but Q costs most where the gas is far from equilibrium. So a rank with more than its
/// share sends some rows to others, and takes back what they make of them. Where that is done
/// changes no bit.
void evaluate_together(const Communicator& ranks, const PhaseSpace& phase,
                       CollisionModel& collisions, const ErrorBudget& budget,
                       const CollisionRows& rows, const UseRate& use, const Pulse& pulse);

}  // namespace rarefy
