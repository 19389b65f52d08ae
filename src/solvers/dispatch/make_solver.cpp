#include "solvers/dispatch/make_solver.hpp"

#include <set>

#include "setup/initial/initial.hpp"
#include "solvers/common/boundaries.hpp"
#include "solvers/duct/duct_solver.hpp"
#include "solvers/implicit/implicit_solver.hpp"
#include "solvers/march/strang_solver.hpp"
#include "solvers/response/response_solver.hpp"
#include "solvers/steady/steady_solver.hpp"
#include "space/mesh/mesh.hpp"

namespace rarefy {

int useful_ranks(const Plan& plan) { return Mesh(plan.geometry).tiles().count(); }

void require_solvable(const Plan& plan) {
  const PhaseSpace phase = phase_space_of(plan);
  const Discretisation space(plan.geometry, plan.solve.order);
  make_boundaries(plan, space, phase);
  if (plan.linear) expansion_rates(plan, space);
  if (plan.solve.method == Method::sweep) return;  // it takes only the initial state's moments

  std::set<const Stream*> tried;
  std::vector<double> f(phase.size());
  for (int cell = 0; cell < space.cells(); ++cell) {
    for (const InitialPart& part : initial_parts(plan.initial, space.mesh, cell)) {
      if (tried.insert(part.stream).second) add_initial_part(phase, part, f.data());
    }
  }
}

std::unique_ptr<Solver> make_solver(const Plan& plan, const Communicator& ranks) {
  if (plan.linear)
    return (plan.linear->duct ? make_duct_solver : make_response_solver)(plan, ranks);
  if (plan.solve.method == Method::implicit) return make_implicit_solver(plan, ranks);
  return plan.solve.method == Method::sweep ? make_steady_solver(plan, ranks)
                                            : make_strang_solver(plan, ranks);
}

}  // namespace rarefy
