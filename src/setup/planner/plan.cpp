#include "setup/planner/plan.hpp"

#include <algorithm>
#include <cmath>

#include "physics/collision/kernel.hpp"
#include "setup/planner/mesh_plan.hpp"
#include "setup/planner/outlook.hpp"
#include "setup/planner/targets.hpp"
#include "setup/planner/velocity_plan.hpp"
#include "solvers/march/transport.hpp"
#include "space/mesh/survey.hpp"

namespace rarefy {
namespace {

/// With nothing to anchor it, a sweep knows only the Maxwellian that has the initial totals. That
/// is the answer unless the gas never collides, leaks away, or settles under a force.
bool must_march(const Case& problem) {
  if (problem.dimensions() == 0) return true;
  // A sweep takes the force's action on f - M from the iteration before. That diverges if molecules
  // gain more than about half a thermal speed between collisions.
  const Outlook outlook = outlook_of(problem);
  const double push = std::sqrt(dot(problem.acceleration, problem.acceleration));
  if (push > 0 && push * outlook.shortest_time > 0.5 * outlook.coldest) return true;
  if (anchored(problem)) return false;
  bool march = problem.collision.model == Operator::none || problem.acceleration != Vector{};
  for (int a = 0; a < problem.dimensions(); ++a) {
    march = march || has_face(problem, a, {BoundaryType::vacuum, BoundaryType::outflow});
  }
  return march;
}

/// Splitting multiplies the viscosity by (h / 2) coth(h / 2), where h = dt p / viscosity.
double choose_time_step(const Case& problem, const Outlook& outlook, const Targets& targets) {
  double span = outlook.horizon;
  for (const Wall* wall : walls_of(problem)) {
    if (wall->oscillation) span = std::min(span, 1 / wall->oscillation->frequency);
  }
  const bool splits = problem.dimensions() > 0;
  double step =
      outlook.shortest_time * (outlook.diffusive && splits ? targets.wall_step : targets.wave_step);
  // Cells many free paths wide cannot resolve the viscosity, however short the step.
  const double flight = longest_flight(problem, velocity_grid_of(problem));
  if (splits && flight > outlook.shortest_time) step = flight;
  step = std::min(step, span / targets.fewest_steps);
  return std::isfinite(step) ? step : 1;  // nothing changes in a uniform gas without collisions
}

void plan_collisions(Case& problem, const Targets& targets) {
  CollisionSettings& collision = problem.collision;
  if (collision.model != Operator::boltzmann) return;
  if (!collision.directions && !collision.tolerance)
    collision.tolerance = targets.direction_tolerance;
  if (!collision.terms && needs_terms(problem.gas))
    collision.terms = terms_for(problem.gas, targets.terms);
  // A single cell costs little, and its users compare with exact solutions to many digits.
  if (!collision.precision) {
    collision.precision = problem.dimensions() == 0 ? Precision::twofold : Precision::single;
  }
}

}  // namespace

Case plan(const Case& problem) {
  Case planned = problem;
  const Targets targets = targets_of(problem.accuracy);
  SolveSettings& solve = planned.solve;
  if (solve.method == Method::sweep && must_march(problem)) {
    solve.method = Method::strang;
    solve.order.reset();
    planned.output.subdivisions.reset();
  }
  const Outlook outlook = outlook_of(planned);
  plan_mesh(planned, outlook);
  plan_velocity(planned, outlook);
  plan_collisions(planned, targets);
  if (solve.method == Method::strang && !solve.time_step) {
    solve.time_step = choose_time_step(planned, outlook, targets);
  }
  if (solve.steady && !solve.tolerance) solve.tolerance = targets.steady_tolerance;
  if (solve.steady && !solve.max_iterations) {
    // Marching takes some diffusion times; fifty are more than a steady state needs.
    const double crossing = planned.dimensions() > 0 ? outlook.horizon : 0;
    const double settling = crossing * (4 + crossing / outlook.shortest_time);
    solve.max_iterations =
        solve.method == Method::sweep
            ? 200
            : static_cast<int>(std::clamp(50 * settling / *solve.time_step, 1e3, 1e9));
  }
  if (!planned.planned_for) planned.planned_for = planned.accuracy;

  std::vector<std::string> distinct;
  for (const std::string& warning : planned.warnings) {
    if (std::count(distinct.begin(), distinct.end(), warning) == 0) distinct.push_back(warning);
  }
  planned.warnings = distinct;
  return planned;
}

}  // namespace rarefy
