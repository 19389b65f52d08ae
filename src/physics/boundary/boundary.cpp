#include "physics/boundary/boundary.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/core/bounds.hpp"
#include "physics/boundary/bounce.hpp"
#include "physics/boundary/facing.hpp"

namespace rarefy {
namespace {

Vector side_normal(int axis, int side) {
  Vector normal{};
  normal[axis] = outward(side);
  return normal;
}

}  // namespace

Boundary::Boundary(std::shared_ptr<const Facing> facing, const Gas& gas, const Condition& condition,
                   const WallPoint& wall, int species)
    : facing_(std::move(facing)),
      condition_(&condition),
      layers_(gas.rotates() ? 2 : 1),
      degrees_(gas.rotation.degrees),
      accommodation_(condition.wall.accommodation(species)),
      mass_(gas.mass),
      sound_(std::sqrt(gas.heat_capacity_ratio())) {
  double rotational_temperature = wall.temperature;
  if (condition.type == BoundaryType::wall || condition.type == BoundaryType::specular) {
    theta_ = square(gas.thermal_speed(wall.temperature));
    velocity_ = mean_velocity_ = facing_->tangential(wall.velocity);
  } else if (is_opening(condition.type) || condition.type == BoundaryType::inflow) {
    theta_ = square(gas.thermal_speed(condition.state.temperature));
    mean_velocity_ = condition.state.velocity;
    density_ = condition.state.number_density * condition.state.composition[species];
    rotational_temperature =
        condition.state.rotational_temperature.value_or(condition.state.temperature);
  }
  spin_ = square(gas.thermal_speed(rotational_temperature) / grid_frame(facing_->grid()).speed);
  if (condition.type == BoundaryType::wall && condition.wall.oscillates()) {
    // A grid that cannot hold the extremes is refused here, and not from inside a kernel.
    for (const double period : {0.25, 0.75})
      set_time(period / condition.wall.oscillation.frequency);
    velocity_ = mean_velocity_;
  }
  prepare();
}

Boundary::Boundary(const VelocityGrid& grid, const Gas& gas, const Condition& condition,
                   const Vector& normal, const WallPoint& wall, int species)
    : Boundary(std::make_shared<Facing>(grid, normal), gas, condition, wall, species) {}

Boundary::Boundary(const VelocityGrid& grid, const Gas& gas, const Condition& condition, int axis,
                   int side, const WallPoint& wall, int species)
    : Boundary(grid, gas, condition, side_normal(axis, side), wall, species) {}

const Vector& Boundary::normal() const { return facing_->normal(); }

const std::vector<NodeRun>& Boundary::nodes(bool leaving) const { return facing_->nodes(leaving); }

void Boundary::prepare() {
  const VelocityGrid& grid = facing_->grid();
  for (int a = 0; a < 3; ++a) emitted_[a].resize(grid[a].size());
  const BoundaryType type = condition_->type;
  const bool wall = type == BoundaryType::wall;
  const bool scatters = wall && condition_->wall.model == WallModel::cercignani_lampis;
  const bool mirrors = type == BoundaryType::specular || (wall && accommodation_.diffuse < 1);
  const bool obliquely = mirrors && !facing_->symmetric();
  Macro state{1, velocity_, theta_};
  if (type == BoundaryType::inflow) {
    state.velocity = facing_->tangential(mean_velocity_);
  } else if (!wall && !obliquely) {
    if (density_ == 0) return;
    state = {density_, mean_velocity_, theta_};
  }
  const Equilibrium own = equilibrium_of(grid, state, condition_->name);
  for (int a = 0; a < 3; ++a)
    std::copy_n(own.factors()[a].begin(), emitted_[a].size(), emitted_[a].begin());
  emitted_flux_ = facing_->inflow(own.factors());
  if (scatters && facing_->symmetric() && facing_->separable()) {
    bounce_ = cercignani_lampis(accommodation_, own, facing_->axis(), facing_->side());
  } else if (scatters) {
    bounce_ = oblique_cercignani_lampis(accommodation_, *facing_, own, condition_->name);
  } else if (obliquely) {
    bounce_ = oblique_mirror(*facing_, own);
  }
}

void Boundary::hold_net_outflow(double net) {
  holds_net_ = true;
  net_ = net;
}

void Boundary::set_time(double time) {
  const Oscillation& oscillation = condition_->wall.oscillation;
  if (condition_->type != BoundaryType::wall || !condition_->wall.oscillates()) return;
  const double phase = std::sin(2 * pi * oscillation.frequency * time);
  const Vector amplitude = facing_->tangential(oscillation.amplitude.values[0]);
  for (int a = 0; a < 3; ++a) velocity_[a] = mean_velocity_[a] + phase * amplitude[a];
  prepare();
}

Boundary::Input Boundary::input() const {
  switch (condition_->type) {
    case BoundaryType::wall:
      return condition_->wall.model == WallModel::maxwell && accommodation_.diffuse == 1 &&
                     !condition_->wall.adiabatic
                 ? Input::outflow
                 : Input::outgoing;
    case BoundaryType::reservoir:
      return holds_net_ ? Input::outflow : Input::nothing;
    case BoundaryType::pressure:
      return density_ > 0 ? Input::outgoing : Input::nothing;
    case BoundaryType::inflow:
      return Input::outflow;
    case BoundaryType::vacuum:
      return Input::nothing;
    case BoundaryType::outflow:
      return Input::interior;
    default:
      return Input::outgoing;
  }
}

bool Boundary::linear() const {
  return condition_->type != BoundaryType::pressure && condition_->type != BoundaryType::inflow &&
         !condition_->wall.adiabatic;
}

double Boundary::outflow(const double* face) const { return facing_->outflow(face); }

void Boundary::fill(double keep, double scale, const Factors& factors, double* face,
                    double* scratch) const {
  const int size = facing_->grid().size();
  const bool exact = keep == 0 || !bounce_;
  for (int layer = 0; layer < layers_; ++layer, face += size) {
    facing_->fill(exact ? keep : 0, layer == 0 ? scale : spin_ * scale, factors, face);
    if (exact) continue;
    bounce_->apply(face, scratch);
    for (int v = 0; v < size; ++v) face[v] += keep * scratch[v];
  }
}

void Boundary::mirror(const double* f, double* image) const {
  const std::ptrdiff_t size = facing_->grid().size();
  for (int layer = 0; layer < layers_; ++layer)
    facing_->mirror(f + layer * size, image + layer * size);
}

void Boundary::emit(double outflow, double* face) const {
  if (condition_->type == BoundaryType::inflow) return feed(outflow, face);
  const double returned = (1 - condition_->wall.sticking) * outflow;
  const double scale = input() == Input::outflow ? (returned - net_) / emitted_flux_ : 1;
  fill(0, scale, emitted(), face);
}

void Boundary::reflect(double* face, double* scratch, double heat) const {
  const double share = 1 - condition_->wall.sticking;  // that returns
  if (input() == Input::nothing || input() == Input::outflow) {
    emit(input() == Input::outflow ? outflow(face) : 0, face);
  } else if (condition_->type == BoundaryType::specular) {
    fill(1, 0, emitted(), face, scratch);
  } else if (condition_->type == BoundaryType::pressure) {
    hold_pressure(face);
  } else if (condition_->type != BoundaryType::wall) {
    return;
  } else if (condition_->wall.adiabatic) {
    insulate(heat, face, scratch);
  } else if (condition_->wall.model == WallModel::maxwell) {
    const double alpha = accommodation_.diffuse;
    fill(share * (1 - alpha), (share * alpha * outflow(face) - net_) / emitted_flux_, emitted(),
         face, scratch);
  } else {
    fill(0, -net_ / emitted_flux_, emitted(), face);
    scatter(share, face, scratch);
  }
}

// Rotational energy is accommodated as the normal energy is.
void Boundary::scatter(double share, double* face, double* scratch) const {
  const int size = facing_->grid().size();
  bounce_->apply(face, scratch);
  for (int v = 0; v < size; ++v) face[v] += share * scratch[v];
  if (layers_ == 1) return;
  bounce_->apply(face + size, scratch + size);
  for (int v = 0; v < size; ++v)
    face[size + v] += share * ((1 - accommodation_.normal) * scratch[size + v] +
                               accommodation_.normal * spin_ * scratch[v]);
}

}  // namespace rarefy
