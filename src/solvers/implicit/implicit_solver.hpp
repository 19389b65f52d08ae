#pragma once

#include <memory>

#include "base/parallel/communicator.hpp"
#include "setup/plan/plan.hpp"
#include "solvers/common/solver.hpp"

namespace rarefy {

std::unique_ptr<Solver> make_implicit_solver(const Plan& plan, const Communicator& ranks);

}  // namespace rarefy
