#include "setup/planner/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "physics/collision/kernel.hpp"
#include "setup/planner/cell_plan.hpp"
#include "setup/planner/flow.hpp"
#include "setup/planner/forecast.hpp"
#include "setup/planner/implicit_plan.hpp"
#include "setup/planner/linear_plan.hpp"
#include "setup/planner/mesh_plan.hpp"
#include "setup/planner/steadiness.hpp"
#include "setup/planner/step_plan.hpp"
#include "setup/planner/targets.hpp"
#include "setup/planner/velocity_plan.hpp"
#include "setup/planner/vessel_plan.hpp"
#include "setup/start/outline.hpp"
#include "space/mesh/rooms.hpp"
#include "space/meshing/exterior.hpp"

namespace rarefy {
namespace {

constexpr int most_sweep_iterations = 200;
/// Marching takes some diffusion times; this many are more than a steady state needs.
constexpr double most_settling_times = 50;

CollisionPlan plan_collisions(const Case& problem, const Targets& targets,
                              const FlowScales& scales) {
  const double coldest = problem.gas.temperature_of(square(scales.coldest));
  const CollisionSettings& given = problem.collision;
  int terms = 1;
  for (const Species& one : problem.gas.species()) {
    if (needs_terms(one.gas)) terms = std::max(terms, terms_for(one.gas, targets.terms, coldest));
  }
  // A single cell costs little, and its users compare with exact solutions to many digits.
  const Precision usual = problem.dimensions() == 0 ? Precision::float64 : Precision::float32;
  return {.model = given.model,
          .directions = given.directions.value_or(0),
          .tolerance = given.tolerance.value_or(targets.direction_tolerance),
          .terms = given.terms.value_or(terms),
          .precision = given.precision.value_or(usual),
          .fftw = given.fftw};
}

/// A force's action is deferred with Q - Q_model, and is not small. A result's case that does not
/// name its points had them all. Mapped cells hold f anyway, so sampling saves them little.
bool samples_collisions(const Case& problem, const Plan& plan) {
  return plan.solve.method == Method::sweep && plan.geometry.varying.size() > 1 &&
         problem.acceleration == Vector{} &&
         problem.collision.adaptive_points.value_or(
             !problem.planned_for && !problem.collision.directions && !plan.geometry.mapped());
}

void plan_steadiness(const Case& problem, const Survey& survey, const Forecast& forecast,
                     Plan& plan) {
  const Targets targets = targets_of(problem.accuracy);
  SolvePlan& solve = plan.solve;
  const FlowScales& scales = plan.scales;
  const bool sweeps = solve.method == Method::sweep;
  solve.tolerance = problem.solve.tolerance.value_or(targets.steady_tolerance);
  solve.never_steady = why_never_steady(problem, survey);
  solve.corrected = sweeps && needs_correction(plan);
  const double crossing = problem.dimensions() > 0 ? scales.horizon : 0;
  const double settling = crossing * (4 + crossing / scales.shortest_time) + forecast.exchange_time;
  solve.max_iterations = problem.solve.max_iterations.value_or(
      sweeps ? (problem.acceleration == Vector{} ? most_sweep_iterations : most_forced_iterations)
             : static_cast<int>(
                   std::clamp(most_settling_times * settling / solve.time_step, 1e3, 1e9)));
}

Plan plan_with(Method method, const Case& problem, const Survey& survey,
               const std::vector<Macro>& found = {}) {
  const Targets targets = targets_of(problem.accuracy);
  Plan plan = flow_of(problem, survey);
  SolvePlan& solve = plan.solve;
  solve.method = method;
  const Mesh outline = outline_mesh(problem, survey, plan.geometry);
  if (problem.linear()) plan.linear = linear_plan(problem, survey);
  const bool periodic = plan.linear && plan.linear->frequency > 0;
  if (solve.steady && !periodic) require_balance(outline);
  if (plan.linear && !periodic && std::ranges::count(Rooms(outline).anchored, false) > 0) {
    throw InputError(
        "solve.frequency: at 0 there is no one steady state, since no wall or opening holds some "
        "of the gas; let a wall accommodate, or give a frequency above 0");
  }
  if (method == Method::sweep && !plan.linear && must_march(problem, survey, outline)) {
    if (const std::string_view feature = sweeps_only(problem); !feature.empty()) {
      throw InputError(fmt::format(
          "solve.steady: no wall or opening fixes the state of some of the gas, and {} cannot "
          "march to a steady state; add one, or give solve.end_time",
          feature));
    }
    solve.method = Method::strang;
    if (problem.solve.method_named) {
      plan.warnings.emplace_back(
          "solve.method is `sweep`, but the run marches in time: no wall or opening fixes the "
          "state of some of the gas, which a sweep needs; remove solve.method");
    }
  }
  const bool forgets_start =
      solve.method == Method::sweep && std::ranges::count(Rooms(outline).anchored, false) == 0;
  Forecast forecast = forecast_of(problem, survey, forgets_start, found);
  if (solve.method == Method::implicit) forecast.scales.diffusive = true;
  plan.scales = forecast.scales;
  plan.accuracy = {.error = targets.error,
                   .reach = plan.scales.diffusive ? targets.reach : targets.wave_reach,
                   .step_control = targets.step_control};
  plan_reach(forecast, plan);
  if (problem.unstructured()) {
    plan_cells(problem, survey, plan);
  } else {
    plan_mesh(problem, survey, forecast, plan);
    if (periodic) resolve_waves(problem, survey, plan);
    extend_beyond_vessels(plan.geometry);
  }
  plan.geometry.tiled = solve.method != Method::strang && !plan.linear && !problem.unstructured() &&
                        plan.geometry.varying.size() > 1;
  doubt_reach(plan);
  doubt_start_mesh(problem, plan);
  if (plan.linear) {
    plan_linear_nodes(problem, survey, plan);
  } else {
    plan.collision = plan_collisions(problem, targets, plan.scales);
    plan.collision.sampled = samples_collisions(problem, plan);
    plan_velocity(problem, survey, forecast, plan);
  }
  if (solve.method == Method::strang) {
    plan_steps(problem, survey, forecast, plan);
  }
  if (solve.method == Method::implicit) plan_implicit_steps(problem, survey, plan);
  if (solve.steady) plan_steadiness(problem, survey, forecast, plan);

  std::vector<std::string> distinct;
  for (const std::string& warning : plan.warnings) {
    if (std::ranges::count(distinct, warning) == 0) distinct.push_back(warning);
  }
  plan.warnings = distinct;
  return plan;
}

}  // namespace

Plan make_plan(const Case& problem) {
  const Survey survey(problem);
  Plan named = plan_with(problem.solve.method, problem, survey);
  if (!suits_implicit(problem, survey, named.scales)) return named;
  Plan implicit = plan_with(Method::implicit, problem, survey);
  return implicit_pays(problem, survey, implicit, named) ? implicit : named;
}

Plan make_plan(const Case& problem, Method method, const std::vector<Macro>& found) {
  return plan_with(method, problem, Survey(problem), found);
}

}  // namespace rarefy
