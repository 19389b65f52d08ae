#pragma once

#include <memory>

#include "base/parallel/communicator.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/common/solver.hpp"

namespace rarefy {

/// The most ranks that a plan can use; give make_solver no more.
int useful_ranks(const Plan& plan);

/// Throws the InputError that make_solver would, on any rank, without allocating f.
void require_solvable(const Plan& plan);

/// The solver that the plan names.
std::unique_ptr<Solver> make_solver(const Plan& plan, const Communicator& ranks = {});

}  // namespace rarefy
