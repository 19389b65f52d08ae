#include <algorithm>

#include "physics/collision/kernel.hpp"
#include "setup/planner/planner.hpp"

namespace rarefy {
namespace {

void pin_mesh(const Plan& plan, Case& pinned) {
  if (!plan.geometry.cells) {
    for (int a = 0; a < pinned.dimensions(); ++a) {
      pinned.axes[a].edges = plan.geometry.edges[a];
      pinned.axes[a].cells.reset();
    }
    return;
  }
  const MeshRecipe& recipe = plan.recipe;
  MeshSettings& meshing = pinned.meshing;
  meshing = {.layers = recipe.layers,
             .layer_growth = recipe.layer_growth,
             .refinements = recipe.refinements};
  if (pinned.mesh) return;
  meshing.widest = recipe.widest;
  meshing.at_corners = recipe.at_corners;
  meshing.growth = recipe.growth;
  meshing.round_circle = recipe.round_circle;
}

void pin_velocities(const VelocityPlan& plan, int dimensions, VelocitySettings& grid) {
  std::array<int, 3> modes{1, 1, 1}, nodes{};
  Vector centre{}, half_width{1, 1, 1};
  for (int a = 0; a < dimensions; ++a) {
    modes[a] = plan.axes[a].modes;
    nodes[a] = plan.axes[a].side_nodes;
    centre[a] = plan.axes[a].centre;
    half_width[a] = plan.axes[a].half_width;
  }
  grid.modes = grid.modes.value_or(modes);
  grid.nodes = grid.nodes.value_or(nodes);
  grid.half_width = grid.half_width.value_or(half_width);
  grid.centre = centre;
  if (plan.axes[1].angles > 0) grid.angles = plan.axes[1].angles;
  grid.crowded = grid.crowded.value_or(std::ranges::any_of(plan.axes, &AxisShape::crowded));
}

/// Along an axis on which nothing varies, the nodes are half of Hermite's.
void pin_linear(const Plan& plan, Case& pinned) {
  VelocitySettings& grid = pinned.velocity_grid;
  grid.nodes.emplace();
  for (int a = 0; a < 3; ++a) {
    const AxisShape& shape = plan.velocity.axes[a];
    (*grid.nodes)[a] = shape.side_nodes > 0 ? shape.side_nodes : shape.modes / 2;
    if (shape.angles > 0) grid.angles = shape.angles;
  }
  grid.crowded = std::ranges::any_of(plan.velocity.axes, &AxisShape::crowded);
  if (plan.collision.model == Operator::boltzmann) pinned.collision.degree = plan.linear->degree;
}

void pin_boxes(const Plan& plan, VelocitySettings& grid) {
  const BoxPlan& boxes = plan.collision.boxes;
  if (!boxes.local) return;  // the pinned modes say that there is one box
  const auto& [x, y, z] = plan.velocity.axes;
  grid.local_boxes = true;
  grid.stretch = {x.stretch, y.stretch, z.stretch};
  grid.focus = {x.focus, y.focus, z.focus};
  grid.box_reach = boxes.reach;
  grid.box_spacing = boxes.spacing;
}

void pin_collisions(const Plan& plan, CollisionSettings& collision) {
  if (plan.collision.sampled) collision.adaptive_points = true;
  if (collision.model != Operator::boltzmann) return;
  if (!collision.directions) collision.tolerance = plan.collision.tolerance;
  if (std::ranges::any_of(plan.gas.species(), needs_terms, &Species::gas))
    collision.terms = plan.collision.terms;
  collision.precision = plan.collision.precision;
}

void pin_solver(const Plan& plan, Case& pinned) {
  SolveSettings& solve = pinned.solve;
  solve.method = plan.solve.method;
  solve.method_open = false;
  if (solve.method != Method::strang) {
    solve.order = plan.solve.order;
    pinned.output.subdivisions = plan.output.subdivisions;
  } else {
    solve.time_step = plan.solve.time_step;
    if (plan.solve.splitting == Splitting::trapezoidal) solve.splitting = plan.solve.splitting;
    if (plan.solve.step_control > 0) solve.step_control = plan.solve.step_control;
    solve.order.reset();
    pinned.output.subdivisions.reset();
  }
  if (solve.steady || solve.method == Method::implicit) solve.tolerance = plan.solve.tolerance;
  if (solve.steady) solve.max_iterations = plan.solve.max_iterations;
}

}  // namespace

Case pinned_case(const Case& problem, const Plan& plan) {
  Case pinned = problem;
  pin_mesh(plan, pinned);
  if (plan.linear) {
    pin_linear(plan, pinned);
  } else {
    pin_velocities(plan.velocity, plan.gas.dimensions(), pinned.velocity_grid);
    pin_boxes(plan, pinned.velocity_grid);
    pin_collisions(plan, pinned.collision);
  }
  pin_solver(plan, pinned);
  if (!pinned.planned_for) pinned.planned_for = pinned.accuracy;
  pinned.warnings = plan.warnings;
  return pinned;
}

}  // namespace rarefy
