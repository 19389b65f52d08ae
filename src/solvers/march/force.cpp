#include "solvers/march/force.hpp"

#include <algorithm>

namespace rarefy {

Force::Force(const VelocityGrid& grid, const Vector& acceleration)
    : grid_(grid), acceleration_(acceleration) {
  for (int a = 0; a < 3; ++a) {
    if (acceleration[a] != 0) rates_[a] = acceleration_matrix(grid[a], acceleration[a]);
  }
}

void Force::set_step(double dt) {
  if (dt == dt_) return;
  dt_ = dt;
  for (int a = 0; a < 3; ++a) {
    if (acceleration_[a] != 0) shifts_[a] = exponential(rates_[a], dt);
  }
}

void Force::kick(Equilibrium& equilibrium, double* g, double* scratch, double* f) const {
  Macro moved = macro_of(grid_, f);
  if (!equilibrium.fit(moved)) return;
  equilibrium.add(-1, f, g);
  for (int a = 0; a < 3; ++a) {
    if (acceleration_[a] == 0) continue;
    moved.velocity[a] += acceleration_[a] * dt_;
    shifts_[a].apply(a, grid_.counts(), g, scratch);
    std::swap(g, scratch);
  }
  if (!equilibrium.fit(moved)) return;
  equilibrium.remove_invariants(g);
  equilibrium.add(1, g, f);
}

void Force::add_rate(const Equilibrium& equilibrium, const double* g, double* scratch,
                     double* rate) const {
  for (int a = 0; a < 3; ++a) {
    if (acceleration_[a] == 0) continue;
    rates_[a].apply(a, grid_.counts(), g, scratch);
    equilibrium.remove_invariants(scratch);
    for (int v = 0; v < grid_.size(); ++v) rate[v] += scratch[v];
  }
}

}  // namespace rarefy
