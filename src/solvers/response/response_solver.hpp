#pragma once

#include <memory>

#include "base/parallel/communicator.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/common/solver.hpp"
#include "space/element/discretisation.hpp"

namespace rarefy {

/// The periodic state under small oscillations of the walls. docs/linear.md describes it.
std::unique_ptr<Solver> make_response_solver(const Plan& plan, const Communicator& ranks);

/// How fast the walls enlarge each closed chamber, over its volume; 0 for an open one. Throws
/// InputError where that rules out a steady state.
std::vector<double> expansion_rates(const Plan& plan, const Discretisation& space);

}  // namespace rarefy
