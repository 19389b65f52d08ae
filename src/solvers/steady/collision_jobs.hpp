#pragma once

#include <vector>

#include "physics/collision/model.hpp"
#include "physics/phase/phase_space.hpp"
#include "solvers/steady/assignment.hpp"

namespace rarefy {

/// Collective. For every rank's points in turn, the job of evaluating Q with these efforts. A cost
/// is in seconds of one core, roughly.
std::vector<Job> collision_jobs(const Communicator& ranks, const PhaseSpace& phase,
                                const CollisionPlan& plan, const ErrorBudget& budget,
                                const std::vector<PointEffort>& own);

}  // namespace rarefy
