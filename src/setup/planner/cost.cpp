#include "setup/planner/cost.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "base/fft/transform.hpp"
#include "physics/collision/box_size.hpp"
#include "physics/collision/directions.hpp"
#include "setup/plan/cell_counts.hpp"
#include "setup/plan/linear_sizes.hpp"
#include "setup/planner/implicit_plan.hpp"
#include "setup/planner/memory.hpp"

namespace rarefy {
namespace {

// Each cost is in transforms of `unit_modes` cubed, as profiles of the shipped cases give it.
constexpr int unit_modes = 24;
/// For one node: a sub-step of transport, a model's collision step with its moments, and a sweep.
constexpr double flight_cost = 4e-5, relaxing_cost = 4e-4, sweep_cost = 5e-4;
/// A sweep of boxes beyond one dimension: for one node, and for each of a cell's points to the
/// power 3/2 besides.
constexpr double streaming_cost = 1e-4, solving_cost = 3.5e-6;
/// For one point, whatever its nodes: fitting its Maxwellian, and its moment model.
constexpr double fitting_cost = 0.15, model_cost = 1;
/// Steady runs: the usual iterations, and the sweeps in each.
constexpr double usual_iterations = 7, shock_iterations = 20, usual_sweeps = 4;
/// All the sweeps, where the model is the case's own operator.
constexpr double model_sweeps = 14;
/// The sweeps in the five stages of an implicit step.
constexpr double stage_sweeps = 15;

/// Gas that moves at this share of its thermal speed forms fronts. Without them, one evaluation of
/// Q serves about this many steps.
constexpr double front_mach = 0.3, smooth_interval = 5;

/// For one node, and for the polynomials: the collisions of one unlike pair.
constexpr double unlike_node_cost = 2e-3, unlike_cost = 3;

/// Of one evaluation of Q at the usual level, with the sums and maps around its transforms.
double evaluation_cost(const Plan& plan, const VelocityGrid& grid) {
  const CollisionPlan& collision = plan.collision;
  if (collision.model != Operator::boltzmann) return 0;
  const DirectionSet directions(
      grid.dimensions(), {collision.directions > 0 ? collision.directions : 6}, symmetry_of(grid));
  double size = 1 / std::pow(unit_modes, 3);
  for (int a = 0; a < grid.dimensions(); ++a) {
    size *= collision.boxes.local ? box_modes(collision.boxes, 1) : grid[a].shape.modes;
  }
  const double like = size * (collision.precision == Precision::float32 ? 1 : 2) *
                      (2.0 * directions.size() * collision.terms + 6);
  const double species = plan.gas.size(), pairs = species * (species - 1) / 2;
  return species * like + pairs * (unlike_cost + unlike_node_cost * grid.size());
}

double widest_cell(const std::vector<double>& edges) {
  double widest = 0;
  for (std::size_t i = 1; i < edges.size(); ++i) widest = std::max(widest, edges[i] - edges[i - 1]);
  return widest;
}

/// Of all the Strang solver's steps, for one cell.
double marching_cost(const Plan& plan, const VelocityGrid& grid) {
  const double steps = strang_steps(plan);
  const double duration = plan.solve.steady ? steps * plan.solve.time_step : plan.solve.end_time;
  const bool trapezoidal = plan.solve.splitting == Splitting::trapezoidal;
  double sub_steps = 0;
  for (const int a : plan.geometry.varying) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    double crossings = 0;  // of a cell, in unit time and at unit speed, on average
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double own = 1 / (edges[i] - edges[i - 1]);
      crossings = trapezoidal ? crossings + 1.5 * own / static_cast<double>(edges.size())
                              : std::max(crossings, own);
    }
    for (int s = 0; s < plan.gas.size(); ++s) {
      const double fastest = grid[a].fastest() * plan.gas.swiftness(s);
      sub_steps +=
          (plan.gas[s].rotates() ? 2 : 1) * std::max(2 * steps, duration * fastest * crossings);
    }
  }
  // Among fronts, only the gas within some tens of free paths of one, or of a wall, needs Q. In a
  // flow with none, all of it does, once in some steps.
  const FlowScales& scales = plan.scales;
  const double kinetic =
      std::min(1.0, 30 * scales.longest_path / (scales.horizon * scales.swiftest_gas()));
  const bool fronts = scales.fastest > front_mach * scales.slowest_gas();
  const double lazy = fronts ? 2 * kinetic * std::sqrt(steps) : steps / smooth_interval;
  const double evaluations = !trapezoidal                    ? 1.5 * steps
                             : plan.collision.directions > 0 ? steps
                                                             : lazy;
  const double relaxations = steps * plan.gas.components();
  return grid.size() * (sub_steps * flight_cost + relaxations * relaxing_cost) +
         relaxations * fitting_cost + evaluations * evaluation_cost(plan, grid);
}

}  // namespace

double strang_steps(const Plan& plan) {
  const SolvePlan& solve = plan.solve;
  const FlowScales& scales = plan.scales;
  if (solve.steady) return 0.1 * solve.max_iterations;  // which is ten times what it should need
  const double fewest = solve.end_time / solve.time_step;
  if (solve.step_control == 0) return fewest;
  // StepControl's two limits: gas a little out of equilibrium, and the flight across a cell.
  const auto steps_in = [&](double width) {
    return solve.end_time /
           (solve.step_control * std::max(2 * scales.shortest_time, width / scales.swiftest_gas()));
  };
  double widest = unbounded;
  for (const int a : plan.geometry.varying)
    widest = std::min(widest, widest_cell(plan.geometry.edges[a]));
  const VelocityGrid grid = plan.velocity.grid();
  const double narrowest = longest_flight(plan) * grid[plan.geometry.varying[0]].fastest() *
                           plan.gas.greatest_swiftness();
  // The cells at a wall set the step for only a part of the time.
  return std::max(fewest, std::sqrt(steps_in(widest) * steps_in(narrowest)));
}

double expected_work(const Case& problem, const Survey& survey, const Plan& plan) {
  // The trials cost some solves more, and so do the other states along a duct.
  if (plan.linear) return (plan.linear->duct ? 20 : 8) * linear_work(plan);
  const VelocityGrid grid = plan.velocity.grid();
  double points = 1;
  for (const int a : plan.geometry.varying) {
    points *= static_cast<double>(plan.geometry.edges[a].size() - 1) * (plan.solve.order + 1);
  }
  if (!sweeps_only(problem).empty())
    points =
        cell_count(plan.geometry) * std::pow(plan.solve.order + 1, plan.geometry.varying.size());
  if (plan.solve.method == Method::strang) return points * marching_cost(plan, grid);
  const double components = plan.gas.components();
  const std::size_t axes = plan.geometry.varying.size();
  const bool streams = axes > 1 && !plan.geometry.mapped();
  const double of_node =
      streams ? streaming_cost +
                    solving_cost * std::pow(plan.solve.order + 1, 1.5 * static_cast<double>(axes))
              : static_cast<double>(axes) * sweep_cost;
  const double sweep =
      components * (grid.size() * of_node + components * model_cost * (streams ? 0.5 : 1));
  if (plan.solve.method == Method::implicit) {
    return points * implicit_steps(problem, survey, plan) *
           (stage_sweeps * sweep + evaluation_cost(plan, grid));
  }
  if (plan.collision.sampled && !leaves_remainder(plan.collision.model) && streams)
    return points * model_sweeps * sweep;
  return points * (plan.shock ? shock_iterations : usual_iterations) *
         (usual_sweeps * sweep + sampled_share(plan) * evaluation_cost(plan, grid));
}

double transform_seconds() {
  const auto transform = make_vector_transform<float>({unit_modes, unit_modes, unit_modes}, 1);
  const SplitComplex<float> zeros(transform->input().size);
  SplitComplex<float> result(transform->output().size);
  double least = unbounded;
  for (int repeat = 0; repeat < 50; ++repeat) {
    const auto start = std::chrono::steady_clock::now();
    transform->inverse(0, zeros.re.data(), zeros, zeros.im.data(), zeros, result);
    least = std::min(
        least, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return least;
}

}  // namespace rarefy
