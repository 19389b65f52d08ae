#include "physics/force/force.hpp"

#include <algorithm>

namespace rarefy {

Force::Force(const VelocityGrid& grid, const Vector& acceleration)
    : grid_(grid), acceleration_(acceleration), workers_([&](int /*index*/) {
        const Buffer<double> row(acts() ? grid.size() : 0);
        return Work{.equilibrium = Equilibrium(grid), .g = row, .scratch = row};
      }) {
  for (int a = 0; a < 3; ++a) {
    if (acceleration[a] != 0) rates_[a] = acceleration_matrix(grid[a], acceleration[a]);
  }
}

void Force::kick(const Distribution& f, double dt) {
  if (!acts()) return;
  for (int a = 0; a < 3 && dt != dt_; ++a) {
    if (acceleration_[a] != 0) shifts_[a] = exponential(rates_[a], dt);
  }
  dt_ = dt;
  workers_.for_each("force::kick", f.extent_int(0),
                    [&](int row, Work& work) { kick_point(work, &f(row, 0)); });
}

void Force::kick_point(Work& work, double* f) const {
  Equilibrium& equilibrium = work.equilibrium;
  double *g = work.g.data(), *scratch = work.scratch.data();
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

void Force::set_softening(double rate) {
  for (int a = 0; a < 3; ++a) {
    if (acceleration_[a] != 0) softeners_[a] = resolvent(rates_[a], 1 / rate);
  }
}

void Force::soften(const Equilibrium& equilibrium, double* row, double* scratch) const {
  for (int a = 0; a < 3; ++a) {
    if (acceleration_[a] == 0) continue;
    softeners_[a].apply(a, grid_.counts(), row, scratch);
    std::copy_n(scratch, grid_.size(), row);
  }
  if (acts()) equilibrium.remove_invariants(row);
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
