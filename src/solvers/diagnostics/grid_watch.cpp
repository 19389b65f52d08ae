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
/// That in a jet, whose cold core is left to error control for as long as it has a Maxwellian.
constexpr double jet_spacing = 2;

/// A shock is captured if the gas slows by this share of its thermal speed from one cell to the
/// next, and the cells are wider than this many free paths.
constexpr double shock_slowing = 0.05, shock_paths = 5;

void note(double& worst, double value) { worst = std::max(worst, value); }

std::string thetas_entry(int species) {
  return species == 0 ? "thetas" : fmt::format("thetas_{}", species);
}

}  // namespace

void GridWatch::look(const Distribution& f, Moments moments, double dt) {
  // A cell's polynomial swings below 0 wherever the edge of a shadow crosses it, on any grid. So it
  // does at the edge of a species that is absent beyond.
  const bool shadows =
      plan_.solve.order > 0 && (plan_.geometry.varying.size() > 1 || plan_.geometry.axisymmetric ||
                                (phase_.species() > 1 && !plan_.solve.steady));
  Workers<Findings> found([](int /*index*/) { return Findings{}; });
  found.for_each("watch", partition_.points(), [&](int row, Findings& worst) {
    if (!space_.drawn(partition_.first_point() + row)) return;
    const Moments own = phase_.at(moments, row);
    if (!shadows || phase_.parcel(own).theta > 0)
      return look_at_point(shadows ? nullptr : &f(row, 0), own, dt, worst);
    // Its temperature may do so too, at a point or two. The cell's mean then tells of the gas.
    const int points = space_.element.points();
    PointMoments mean(phase_.components());
    for (int p = 0; p < points; ++p)
      mean.add(space_.element.weight(p), phase_.at(moments, row / points * points + p));
    look_at_point(nullptr, mean, dt, worst);
  });
  for (Findings& own : found.all()) {
    own.signs.visit(
        [&](auto... signs) { worst_.visit([&](auto&... worst) { (note(worst, signs), ...); }); });
    for (int s = 0; s < phase_.species(); ++s) {
      note(highest_theta_[s], own.theta[s]);
      note(highest_inverse_theta_[s], own.inverse_theta[s]);
    }
  }
}

void GridWatch::look_at_point(const double* f, Moments m, double dt, Findings& worst) const {
  const Parcel whole = phase_.parcel(m);
  if (whole.density <= (meets_vacuum(plan_.geometry) ? trace_share * plan_.scales.density : 0))
    return;
  const double rate = whole.theta > 0 ? collisions_.stress_rate(whole) : unbounded;
  const bool collides = whole.theta > 0 && rate * plan_.scales.horizon > few_collisions;
  for (int s = 0; s < phase_.species(); ++s) {
    const PhaseSpace::Species& own = phase_[s];
    const double usual = own.abundance * whole.density, density = m[own.first][0];
    if (f != nullptr)
      note(worst.signs.negative,
           0.5 * (absolute_integral(own.grid, f + own.offset()) - density) / usual);
    if (!(density > trace_share * usual)) continue;
    look_at_species(own.grid, own.basis.macro(m[own.first]), rate, dt, worst.signs);
    if (!collides) continue;
    note(worst.theta[s], whole.theta);
    note(worst.inverse_theta[s], 1 / whole.theta);
  }
}

void GridWatch::look_at_species(const VelocityGrid& grid, const Macro& state, double rate,
                                double dt, Signs& worst) const {
  const double speed = std::sqrt(std::max(state.theta, 0.0)),
               spacing = grid.spacing_at(state.velocity);
  // A beam that flies freely into a vacuum is cold, and needs no Maxwellian of its own.
  if (!meets_vacuum(plan_.geometry) || rate * plan_.scales.horizon > few_collisions)
    note(worst.coldest, spacing / std::max(speed, 1e-3 * spacing));
  if (speed == 0) return;
  note(worst.stiffness, rate * dt);
  if (rate * plan_.scales.horizon < few_collisions && plan_.acceleration == Vector{}) return;
  if (collisions_.model() == Operator::boltzmann && !plan_.collision.boxes.local)
    note(worst.hottest, speed / grid.radius());
  for (int a = 0; a < grid.dimensions(); ++a) {
    const AxisShape& shape = grid[a].shape;
    const double edge = shape.half_width * (shape.side_nodes > 0 ? node_share : 1);
    const double drift = a > 0 && grid.polar() ? std::hypot(state.velocity[1], state.velocity[2])
                                               : std::abs(state.velocity[a] - shape.centre);
    note(worst.overflow, (drift + gas_reach * speed) / edge);
  }
}

// A shock is a few free paths thick, and gas slows down across it.
void GridWatch::look_for_shocks(const Mesh& mesh, int first_cell, Moments moments) {
  const int count = phase_.points_in(moments);
  for (int row = 0; row < count && !captured_; ++row) {
    const Parcel state = phase_.parcel(phase_.at(moments, row));
    if (!(state.density > 0 && state.theta > 0)) continue;
    const double speed = std::sqrt(mean_theta(state, plan_.gas)),
                 path = speed / collisions_.stress_rate(state);
    for (const int a : mesh.axes()) {
      const int next = mesh.link(first_cell + row, a, 1).cell - first_cell;
      if (next < 0 || next >= count) continue;
      const double slowing =
          (state.velocity[a] - phase_.parcel(phase_.at(moments, next)).velocity[a]) / speed;
      captured_ = captured_ ||
                  (slowing > shock_slowing && mesh.width(first_cell + row, a) > shock_paths * path);
    }
  }
}

std::vector<std::string> GridWatch::notes() const {
  std::vector<std::string> found;
  if (captured_) {
    found.emplace_back(
        "a shock is thinner than a cell, and is captured: its speed and jumps are right, and its "
        "thickness is the mesh's");
  }
  const BoxPlan& boxes = plan_.collision.boxes;
  if (collisions_.model() == Operator::boltzmann && boxes.local && boxes.frugal &&
      worst_.coldest > frugal_spacing) {
    found.emplace_back(
        "the coldest gas, as in the core of a jet, is narrow for the velocity nodes, and collides "
        "by a model with its own viscosity and conductivity; to use the full operator there, raise "
        "velocity_grid.nodes");
  }
  return found;
}

void GridWatch::gather(const Communicator& ranks) {
  worst_.visit([&](auto&... signs) { take_largest(ranks, captured_, signs...); });
  for (int s = 0; s < phase_.species(); ++s)
    take_largest(ranks, highest_theta_[s], highest_inverse_theta_[s]);
}

void GridWatch::save(ArchiveWriter& archive, const Communicator& ranks) {
  gather(ranks);
  worst_.visit([&](auto... signs) { archive.put_numbers("watch", signs...); });
  archive.put_numbers("captured", captured_);
  for (int s = 0; s < phase_.species(); ++s)
    archive.put_numbers(thetas_entry(s), highest_theta_[s], highest_inverse_theta_[s]);
}

void GridWatch::load(ArchiveReader& archive) {
  worst_.visit([&](auto&... signs) { archive.get_numbers("watch", signs...); });
  if (!archive.lacks("captured")) archive.get_numbers("captured", captured_);
  for (int s = 0; s < phase_.species() && !archive.lacks("thetas"); ++s)
    archive.get_numbers(thetas_entry(s), highest_theta_[s], highest_inverse_theta_[s]);
}

std::vector<std::string> GridWatch::warnings(const Communicator& ranks) {
  gather(ranks);
  const bool diffusive = plan_.scales.diffusive;
  std::vector<std::string> found;
  for (int s = 0; s < phase_.species(); ++s) {
    const Species& one = plan_.gas.species()[s];
    const Range temperatures{plan_.gas.temperature_of(1 / highest_inverse_theta_[s]),
                             plan_.gas.temperature_of(highest_theta_[s])};
    const auto doubt = temperature_doubt(one.gas, one.fit, temperatures);
    if (doubt)
      found.push_back(one.name.empty() ? *doubt : fmt::format("species {}: {}", one.name, *doubt));
  }
  const double reach = tolerable_reach * plan_.accuracy.reach;
  const double lack = std::max(worst_.hottest * radius_share * reach, worst_.overflow);
  if (lack > 1) {
    found.push_back(fmt::format(
        "the velocity box is too small for the hottest or fastest gas; raise "
        "velocity_grid.half_width by a factor of {:.2f}, and velocity_grid.modes with it",
        lack / tolerable_reach));
  }
  const bool local = plan_.collision.boxes.local,
             jets = local && plan_.collision.boxes.frugal &&
                    (plan_.geometry.mapped() || plan_.collision.sampled);
  if (const double limit = jets                  ? jet_spacing
                           : diffusive && !local ? diffusive_spacing
                                                 : wave_spacing;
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
