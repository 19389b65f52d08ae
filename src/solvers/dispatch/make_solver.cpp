#include "solvers/dispatch/make_solver.hpp"

#include "solvers/march/strang_solver.hpp"
#include "solvers/steady/steady_solver.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

int useful_ranks(const Plan& plan) {
  return static_cast<int>(Mesh(plan.geometry).layers().size()) - 1;
}

std::unique_ptr<Solver> make_solver(const Plan& plan, const Communicator& ranks) {
  return plan.solve.method == Method::sweep ? make_steady_solver(plan, ranks)
                                            : make_strang_solver(plan, ranks);
}

}  // namespace rarefy
