#pragma once

#include <memory>

#include "base/parallel/communicator.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/common/solver.hpp"

namespace rarefy {

/// The flow through a long duct, from its cross-section at a few states. docs/ducts.md describes
/// it.
std::unique_ptr<Solver> make_duct_solver(const Plan& plan, const Communicator& ranks);

}  // namespace rarefy
