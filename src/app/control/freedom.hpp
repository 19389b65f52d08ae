#pragma once

#include <algorithm>
#include <array>

#include "setup/case/case.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// The numerical choices that a case leaves to the run.
struct Freedom {
  Freedom(const Case& problem, const Plan& plan) {
    for (const int a : plan.geometry.varying) {
      const DomainAxis& axis = problem.axes[a];
      axes[a] = !axis.cells && axis.edges.empty() && problem.meshing == MeshSettings{};
      all_axes = all_axes && axes[a];
    }
    const VelocitySettings& grid = problem.velocity_grid;
    const SolveSettings& solve = problem.solve;
    const CollisionSettings& collision = problem.collision;
    order = !solve.order;
    steps = !solve.time_step && !solve.step_control &&
            (plan.solve.method != Method::implicit || !solve.tolerance);
    nodes = !grid.modes && !grid.nodes && !grid.half_width && !grid.centre && !grid.stretch &&
            !grid.focus && !grid.angles;
    collisions = nodes && !grid.box_reach && !grid.box_spacing && !collision.directions &&
                 !collision.tolerance && !collision.terms && !collision.degree;
  }

  [[nodiscard]] bool any_axis() const { return std::ranges::count(axes, true) > 0; }

  std::array<bool, 3> axes{};
  bool all_axes = true;
  bool order, steps, nodes, collisions;
};

}  // namespace rarefy
