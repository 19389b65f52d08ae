#include "solvers/diagnostics/grid_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/parallel/reduce.hpp"
#include "physics/gas/catalogue.hpp"

namespace rarefy {
namespace {

/// Beyond this many thermal speeds a Maxwellian holds 0.05% of its energy along one axis.
constexpr double gas_reach = 4.2;
/// A box may fall to this share of the half-width that the planner aims at.
constexpr double tolerable_reach = 0.85;
/// The widest spacing of the modes, in thermal speeds: where walls feel the viscosity, and in
/// waves.
constexpr double diffusive_spacing = 1.1, wave_spacing = 1.35;

/// A shock is captured if the gas slows by this share of its thermal speed from one cell to the
/// next, and the cells are wider than this many free paths.
constexpr double shock_slowing = 0.05, shock_paths = 5;

void note(double& worst, double value) { worst = std::max(worst, value); }

}  // namespace

void GridWatch::look(const Distribution& f, Moments moments, double dt) {
  const VelocityGrid& grid = basis_.grid();
  const double thinnest = meets_vacuum(plan_.geometry) ? trace_share * plan_.scales.density : 0;
  // A cell's polynomial swings below 0 wherever the edge of a shadow crosses it, on any grid.
  const bool shadows = plan_.solve.order > 0 && plan_.geometry.varying.size() > 1;
  for (int row = 0; row < f.extent_int(0); ++row) {
    const Macro state = basis_.macro(moments[row]);
    if (state.density <= thinnest) continue;
    const double speed = std::sqrt(std::max(state.theta, 0.0));
    if (!shadows)
      note(worst_.negative, 0.5 * (absolute_integral(grid, &f(row, 0)) / state.density - 1));
    const double spacing = grid.spacing_at(state.velocity);
    const double rate = speed > 0 ? rates_.stress_rate(state) : unbounded;
    // A beam that flies freely into a vacuum is cold, and needs no Maxwellian of its own.
    if (thinnest == 0 || rate * plan_.scales.horizon > few_collisions)
      note(worst_.coldest, spacing / std::max(speed, 1e-3 * spacing));
    if (speed == 0) continue;
    note(worst_.stiffness, rate * dt);
    if (rate * plan_.scales.horizon > few_collisions) {
      note(highest_theta_, state.theta);
      note(highest_inverse_theta_, 1 / state.theta);
    }
    if (rate * plan_.scales.horizon < few_collisions && plan_.acceleration == Vector{}) continue;
    if (rates_.model() == Operator::boltzmann && !plan_.collision.boxes.local)
      note(worst_.hottest, speed / grid.radius());
    for (int a = 0; a < grid.dimensions(); ++a) {
      const AxisShape& shape = grid[a].shape;
      const double edge = shape.half_width * (shape.side_nodes > 0 ? node_share : 1);
      note(worst_.overflow,
           (std::abs(state.velocity[a] - shape.centre) + gas_reach * speed) / edge);
    }
  }
}

// A shock is a few free paths thick, and gas slows down across it.
void GridWatch::look_for_shocks(const Mesh& mesh, int first_cell, Moments moments) {
  const int count = static_cast<int>(moments.size());
  for (int row = 0; row < count && !captured_; ++row) {
    const Macro state = basis_.macro(moments[row]);
    if (!(state.density > 0 && state.theta > 0)) continue;
    const double speed = std::sqrt(state.theta), path = speed / rates_.stress_rate(state);
    for (const int a : mesh.axes()) {
      const int next = mesh.link(first_cell + row, a, 1).cell - first_cell;
      if (next < 0 || next >= count) continue;
      const double slowing = (state.velocity[a] - basis_.macro(moments[next]).velocity[a]) / speed;
      captured_ = captured_ ||
                  (slowing > shock_slowing && mesh.width(first_cell + row, a) > shock_paths * path);
    }
  }
}

std::vector<std::string> GridWatch::notes() const {
  if (!captured_) return {};
  return {
      "a shock is thinner than a cell, and is captured: its speed and jumps are right, and its "
      "thickness is the mesh's"};
}

void GridWatch::gather(const Communicator& ranks) {
  worst_.visit([&](auto&... signs) {
    take_largest(ranks, captured_, highest_theta_, highest_inverse_theta_, signs...);
  });
}

void GridWatch::save(ArchiveWriter& archive, const Communicator& ranks) {
  gather(ranks);
  worst_.visit([&](auto... signs) { archive.put_numbers("watch", signs...); });
  archive.put_numbers("captured", captured_);
  archive.put_numbers("thetas", highest_theta_, highest_inverse_theta_);
}

void GridWatch::load(ArchiveReader& archive) {
  worst_.visit([&](auto&... signs) { archive.get_numbers("watch", signs...); });
  if (!archive.lacks("captured")) archive.get_numbers("captured", captured_);
  if (!archive.lacks("thetas"))
    archive.get_numbers("thetas", highest_theta_, highest_inverse_theta_);
}

std::vector<std::string> GridWatch::warnings(const Communicator& ranks) {
  gather(ranks);
  const bool diffusive = plan_.scales.diffusive;
  std::vector<std::string> found;
  const Range temperatures{plan_.gas.temperature_of(1 / highest_inverse_theta_),
                           plan_.gas.temperature_of(highest_theta_)};
  if (const auto doubt = temperature_doubt(plan_.gas, plan_.gas_fit, temperatures))
    found.push_back(*doubt);
  const double reach = tolerable_reach * plan_.accuracy.reach;
  const double lack = std::max(worst_.hottest * radius_share * reach, worst_.overflow);
  if (lack > 1) {
    found.push_back(fmt::format(
        "the velocity box is too small for the hottest or fastest gas; raise "
        "velocity_grid.half_width by a factor of {:.2f}, and velocity_grid.modes with it",
        lack / tolerable_reach));
  }
  if (const double limit =
          diffusive && !plan_.collision.boxes.local ? diffusive_spacing : wave_spacing;
      worst_.coldest > limit) {
    found.push_back(fmt::format(
        "the velocity grid is too coarse for the coldest gas, which is not resolved: its spacing "
        "is {:.3g} thermal speeds, above {}; raise velocity_grid.modes",
        worst_.coldest, limit));
  }
  if (worst_.negative > std::max(5 * plan_.accuracy.error, 0.01)) {
    found.push_back(
        fmt::format("f is significantly negative, by up to {:.2g}% of the local density; raise "
                    "velocity_grid.modes{}",
                    100 * worst_.negative, plan_.solve.order > 0 ? ", or the mesh's cells" : ""));
  }
  if (worst_.gated > 0 && !meets_vacuum(plan_.geometry)) {
    found.push_back(
        "the thin gas is not resolved: negative ripples in f were cut off there, which can bias it "
        "by about 1%; raise velocity_grid.modes to lessen them");
  }
  const double half = worst_.stiffness / 2, excess = half > 0 ? half / std::tanh(half) - 1 : 0;
  if (excess > (diffusive ? 2 : 5) * plan_.accuracy.error) {
    found.push_back(fmt::format(
        "the time step is too long to resolve viscosity: it is up to {:.3g} collision times, which "
        "multiplies the viscosity by {:.4g}{}; lower solve.time_step, and add cells if they are "
        "wider than the mean free path",
        2 * half, 1 + excess, half > 2 ? " (the Euler limit)" : ""));
  }
  return found;
}

}  // namespace rarefy
