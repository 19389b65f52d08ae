#include "solvers/diagnostics/watch.hpp"

#include <fmt/core.h>

#include <cmath>

#include "setup/planner/targets.hpp"

namespace rarefy {

void Watch::look(const CollisionOperator& collisions, const Distribution& f,
                 const std::vector<MomentVector>& moments, double dt) {
  const VelocityGrid& grid = domain_.grid;
  for (int row = 0; row < f.extent_int(0); ++row) {
    const Macro state = domain_.basis.macro(moments[row]);
    if (state.density <= 0) continue;
    const double speed = std::sqrt(std::max(state.theta, 0.0));
    note(negative, 0.5 * (absolute_integral(grid, &f(row, 0)) / state.density - 1));
    note(coldest, grid.spacing() / std::max(speed, 1e-3 * grid.spacing()));
    if (speed == 0) continue;
    const double rate = collisions.relaxation_rate(state);
    note(stiffness, rate * dt);
    // Gas that hardly collides keeps the velocities that it was given, and those fit the box.
    if (rate * domain_.outlook.horizon < 0.3 && domain_.problem.acceleration == Vector{}) continue;
    if (collisions.model() == Operator::boltzmann) note(hottest, speed / grid.radius());
    for (int a = 0; a < grid.dimensions(); ++a) {
      const AxisShape& shape = grid[a].shape;
      const double edge = shape.half_width * (shape.side_nodes > 0 ? node_share : 1);
      note(overflow, (std::abs(state.velocity[a] - shape.centre) + 4.2 * speed) / edge);
    }
  }
}

std::span<double> Watch::gather() {
  domain_.ranks.max(worst_);
  return worst_;
}

std::vector<std::string> Watch::warnings() {
  gather();
  const Targets targets = targets_of(domain_.problem.accuracy);
  const bool diffusive = domain_.outlook.diffusive;
  std::vector<std::string> found;
  const double reach = 0.85 * (diffusive ? targets.reach : targets.wave_reach);
  const double lack = std::max(worst_[hottest] * radius_share * reach, worst_[overflow]);
  if (lack > 1) {
    found.push_back(fmt::format(
        "the velocity box is too small for the hottest or fastest gas; raise "
        "velocity_grid.half_width by a factor of {:.2f}, and velocity_grid.modes with it",
        lack / 0.85));
  }
  if (const double limit = diffusive ? 1.1 : 1.35; worst_[coldest] > limit) {
    found.push_back(fmt::format(
        "the velocity grid is too coarse for the coldest gas, which is not resolved: its spacing "
        "is {:.3g} thermal speeds, above {}; raise velocity_grid.modes",
        worst_[coldest], limit));
  }
  if (worst_[negative] > std::max(5 * targets.error, 0.01)) {
    found.push_back(fmt::format(
        "f is significantly negative, by up to {:.2g}% of the local density; raise "
        "velocity_grid.modes{}",
        100 * worst_[negative], domain_.element.side() > 1 ? ", or the mesh's cells" : ""));
  }
  if (worst_[gated] > 0) {
    found.push_back(
        "the thin gas is not resolved: negative ripples in f were cut off there, which can bias it "
        "by about 1%; raise velocity_grid.modes to lessen them");
  }
  const double half = worst_[stiffness] / 2, excess = half > 0 ? half / std::tanh(half) - 1 : 0;
  if (excess > (diffusive ? 2 : 5) * targets.error) {
    found.push_back(fmt::format(
        "the time step is too long to resolve viscosity: it is up to {:.3g} collision times, which "
        "multiplies the viscosity by {:.4g}{}; lower solve.time_step, and add cells if they are "
        "wider than the mean free path",
        2 * half, 1 + excess, half > 2 ? " (the Euler limit)" : ""));
  }
  return found;
}

}  // namespace rarefy
