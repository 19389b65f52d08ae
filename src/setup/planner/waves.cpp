#include "setup/planner/waves.hpp"

#include <algorithm>
#include <cmath>

#include "setup/case/regions.hpp"
#include "setup/case/start.hpp"
#include "setup/planner/relaxation.hpp"
#include "setup/planner/riemann.hpp"

namespace rarefy {
namespace {

/// An expansion stays in equilibrium if its gas has 1 / smooth_lag^2 collision times.
constexpr double smooth_lag = 0.07;

/// A reflected shock meets the contact once that has gone at least this share of the way to the
/// end.
constexpr double contact_share = 0.7;

/// A shock that heats gas by more than this ratio, as at Mach 2, leaves a trail of entropy.
constexpr double strong_heating = 2;

/// The gas as the Euler equations see it: by its mass, in units of the heaviest molecule's.
Macro as_fluid(const Parcel& state, const Mixture& gas) {
  const double weight = gas.mean_mass(state.composition) / gas.heaviest().mass;
  return {weight * state.density, state.velocity, state.theta / weight};
}

/// The inverse, for the same molecules as `like`.
Parcel as_parcel(const Macro& fluid, const Parcel& like, const Mixture& gas) {
  const double weight = gas.mean_mass(like.composition) / gas.heaviest().mass;
  return {{fluid.density / weight, fluid.velocity, fluid.theta * weight},
          like.composition,
          fluid.theta * weight};
}

class Waves {
 public:
  Waves(const Case& problem, const Survey& survey, Forecast& forecast)
      : problem_(problem),
        survey_(survey),
        gas_(problem.gas),
        forecast_(forecast),
        states_(forecast.states),
        horizon_(forecast.scales.horizon) {}

  void from_openings(int axis) {
    for (const auto& face : problem_.faces) {
      for (const Patch& patch : face) {
        for (int side = 0; side < 2 && admits_gas(patch); ++side) {
          add_end(parcel_of(patch.state.mean(), gas_), axis, side);
        }
      }
    }
    for (int side = 0; side < 2 && survey_.outgassed; ++side)
      add_end(parcel_of(survey_.outgassed->mean(), gas_), axis, side);
  }

  void from_start(int axis) {
    if (problem_.start) {
      const StartLine& extremes = problem_.start->lines[axis];
      std::vector<Parcel> line;
      for (const State& state : extremes.states) line.push_back(parcel_of(state.mean(), gas_));
      add_start(line, extremes.edges, axis);
    }
    const auto middles = [&](int a) {
      if (a >= problem_.dimensions()) return std::vector<double>{0};
      std::vector<double> points = survey_.axes[a].region_breaks;
      for (std::size_t i = 0; i + 1 < points.size(); ++i)
        points[i] = 0.5 * (points[i] + points[i + 1]);
      points.pop_back();
      return points;
    };
    Vector point{};
    for (const double first : middles((axis + 1) % 3)) {
      for (const double second : middles((axis + 2) % 3)) {
        point[(axis + 1) % 3] = first;
        point[(axis + 2) % 3] = second;
        std::vector<Parcel> line;
        for (const double along : middles(axis)) {
          point[axis] = along;
          line.push_back(mixed_state(region_at(problem_, point), gas_));
        }
        add_start(line, survey_.axes[axis].region_breaks, axis);
      }
    }
  }

 private:
  /// With as much of its rotation as has time to follow a wave.
  [[nodiscard]] double gamma_of(const Parcel& state) const {
    const double following = 1 / (1 + rotation_time(problem_, state) / horizon_);
    const double degrees =
        gas_.dimensions() + following * gas_.rotational_degrees(state.composition);
    return (degrees + 2) / degrees;
  }

  /// What two states become where they meet. Returns the states beside the contact. A vacuum, on
  /// the `empty` side, has no gas of its own to heat.
  std::array<Parcel, 2> add_meeting(const Parcel& left, const Parcel& right, int axis,
                                    int empty = -1) {
    const std::array fluids{as_fluid(left, gas_), as_fluid(right, gas_)};
    const auto euler =
        riemann_states(fluids[0], fluids[1], axis, {gamma_of(left), gamma_of(right)});
    std::array pair{as_parcel(euler[0], left, gas_), as_parcel(euler[1], right, gas_)};
    for (const int side : {0, 1}) {
      // The change needs collisions. An expansion outruns them: it stays warmer than Euler's,
      // and in a steady flow matters little beyond the sonic point.
      const Parcel& before = side == 0 ? left : right;
      Parcel& after = pair[side];
      const double share = std::min(
          1.0, horizon_ / relaxation_time(problem_, after.theta > before.theta ? after : before));
      after.density = std::max(after.density, 1e-3 * before.density);
      Parcel thinned = before;
      thinned.density = after.density;
      const double lag = std::sqrt(relaxation_time(problem_, thinned) / horizon_);
      const double coldest = problem_.solve.steady ? 0.75 : std::clamp(3 * lag, 0.08, 0.5);
      if (after.theta < before.theta && lag > smooth_lag) forecast_.smooth_below = 0;
      after.theta = std::lerp(before.theta, std::max(after.theta, coldest * before.theta), share);
      const double most = std::sqrt(3 * std::max(fluids[0].theta, fluids[1].theta));
      after.velocity[axis] =
          std::clamp(share * after.velocity[axis] + (1 - share) * before.velocity[axis],
                     std::min(left.velocity[axis], right.velocity[axis]) - most,
                     std::max(left.velocity[axis], right.velocity[axis]) + most);
      after.rotational_theta = after.theta;
      if (side == empty) continue;
      if (share == 1) add_shock_interior(gas_, before, after, axis, forecast_);
      states_.push_back(after);
    }
    return pair;
  }

  /// Returns the gas that then rests against the end.
  Parcel add_reflection(const Parcel& state, int axis, int side) {
    Parcel image = state;
    image.velocity[axis] = -state.velocity[axis];
    return side == 0 ? add_meeting(image, state, axis)[1] : add_meeting(state, image, axis)[0];
  }

  /// The gas beyond an opening. That of an inflow drifts in, at the speed of sound at most.
  [[nodiscard]] Parcel entering(const Patch& patch, int axis, int side) const {
    const State& state = patch.state;
    Parcel beyond = parcel_of(state.mean(), gas_);
    if (patch.type != BoundaryType::inflow) return beyond;
    const double speed =
        patch.mass_flux / (state.number_density * gas_.mean_mass(state.composition));
    beyond.velocity[axis] =
        -outward(side) * std::min(speed, gas_.sound_speed(state.temperature, state.composition));
    return beyond;
  }

  void add_end(const Parcel& inside, int axis, int side) {
    const auto meet = [&](const Parcel& beyond, int empty) {
      side == 0 ? add_meeting(beyond, inside, axis, empty)
                : add_meeting(inside, beyond, axis, empty);
    };
    Parcel nothing = inside;
    nothing.density *= 1e-9;
    for (const Patch& patch : patches_toward(problem_, axis, side)) {
      if (patch.wall.sticking > 0 || patch.type == BoundaryType::vacuum) meet(nothing, side);
      if (admits_gas(patch)) meet(entering(patch, axis, side), -1);
      if (patch.type == BoundaryType::wall || patch.type == BoundaryType::specular)
        add_reflection(inside, axis, side);
    }
    const auto sticky = [](const Solid& solid) { return solid.wall.sticking > 0; };
    if (std::ranges::any_of(problem_.solids, sticky)) meet(nothing, side);
    if (!problem_.solids.empty()) add_reflection(inside, axis, side);
  }

  /// Notes that this gas rests against an end for a time.
  void disturb(Parcel gas, int axis, int side, double duration) {
    const Patch& patch = patches_toward(problem_, axis, side).front();
    if (patch.type == BoundaryType::wall) {
      const double theta = square(gas_.thermal_speed(patch.wall.temperature.values[0]));
      gas.density = gas.density * gas.theta / theta;
      gas.theta = theta;
    }
    EndLayer& end = forecast_.ends[side];
    end.duration = std::max(end.duration, duration);
    end.speed = std::sqrt(mean_theta(gas, gas_));
    for (int s = 0; s < gas_.size(); ++s)
      end.path = std::min(end.path, species_path(problem_, gas, s));
  }

  /// Whether gas stays as it is beside an end, until a wave arrives.
  [[nodiscard]] bool at_peace(const Parcel& gas, int axis, int side) const {
    const Patch& patch = patches_toward(problem_, axis, side).front();
    if (gas.velocity[axis] != 0 || problem_.acceleration != Vector{} || problem_.start_from)
      return false;
    if (patch.type != BoundaryType::wall) return patch.type == BoundaryType::specular;
    if (patch.wall.sticking > 0 || patch.wall.outgassing > 0) return false;
    const double theta = square(gas_.thermal_speed(patch.wall.temperature.values[0]));
    const auto matches = [&](double own) { return std::abs(theta / own - 1) < 1e-9; };
    return matches(gas.theta) && matches(gas.rotational_theta) &&
           patch.wall.velocity.values[0] == gas.velocity && !patch.wall.oscillates();
  }

  /// When the wave from `ahead` to `behind` has gone a distance. Its foot runs ahead of it by
  /// diffusion, or in free flight.
  [[nodiscard]] double arrival(const Parcel& before, const Parcel& after, int axis, double distance,
                               double foot_widths) const {
    const Macro ahead = as_fluid(before, gas_), behind = as_fluid(after, gas_);
    const double gamma = gamma_of(before);
    const double rise =
        std::max(1.0, behind.density * behind.theta / (ahead.density * ahead.theta));
    const double speed = std::abs(ahead.velocity[axis]) +
                         std::sqrt(ahead.theta * (0.5 * (gamma + 1) * (rise - 1) + gamma));
    const double flight = std::sqrt(std::max(ahead.theta, behind.theta)) * distance / speed;
    const double foot =
        foot_widths * std::min(flight, std::sqrt(ahead.theta * relaxation_time(problem_, before) *
                                                 distance / speed));
    return distance * distance / (speed * (distance + foot));
  }

  /// The gas behind a contact is stopped in its turn, and compresses that between it and the end.
  void add_squeeze(Parcel trapped, const Parcel& driver, int axis, int side) {
    const Parcel stopped = add_reflection(driver, axis, side);
    const double rise = stopped.density * stopped.theta / (trapped.density * trapped.theta);
    if (rise <= 1) return;
    const double compression = std::pow(rise, 1 / gamma_of(trapped));
    trapped.density *= compression;
    trapped.theta *= rise / compression;
    states_.push_back(trapped);
  }

  /// Rotation that starts at a temperature of its own changes the pressures as it relaxes.
  void add_start(std::vector<Parcel> line, const std::vector<double>& edges, int axis) {
    add_line(line, edges, axis);
    const auto settled = [&](const Parcel& state) {
      return relaxed(state, gas_).theta == state.theta;
    };
    if (std::ranges::all_of(line, settled)) return;
    for (Parcel& state : line) state = relaxed(state, gas_);
    add_line(line, edges, axis);
  }

  void add_line(const std::vector<Parcel>& line, const std::vector<double>& edges, int axis) {
    const bool periodic = survey_.axes[axis].periodic;
    const double end_time = problem_.solve.end_time.value_or(unbounded);
    for (const int side : {0, 1}) {
      const Parcel& beside = side == 0 ? line.front() : line.back();
      add_end(beside, axis, side);
      if (at_peace(beside, axis, side)) continue;
      disturb(beside, axis, side, end_time);
      disturb(states_.back(), axis, side, end_time);
      disturb(side == 0 ? line.back() : line.front(), axis, 1 - side, end_time);
    }
    if (periodic) add_meeting(line.back(), line.front(), axis);
    for (std::size_t i = 1; i < line.size(); ++i) {
      const auto pair = add_meeting(line[i - 1], line[i], axis);
      for (const int side : {0, 1}) {
        const Parcel &wave = pair[side], &ahead = line[i - 1 + side];
        if (wave.theta > strong_heating * ahead.theta) forecast_.bursts.push_back(edges[i]);
        const double room = side == 0 ? edges[i] - edges.front() : edges.back() - edges[i];
        const double left = end_time - arrival(ahead, wave, axis, room, 4);
        if (left <= 0 || !(periodic || survey_.axes[axis].reflects)) continue;
        disturb(ahead, axis, side, left);
        if (arrival(ahead, wave, axis, room, 1) > end_time) continue;  // only its foot arrives
        const Parcel stopped = add_reflection(wave, axis, side);
        disturb(stopped, axis, side, left);
        if (outward(side) * wave.velocity[axis] * end_time > contact_share * room) {
          add_squeeze(stopped, pair[1 - side], axis, side);
        }
      }
    }
  }

  const Case& problem_;
  const Survey& survey_;
  const Mixture& gas_;
  Forecast& forecast_;
  std::vector<Parcel>& states_;
  double horizon_;
};

}  // namespace

// A heavy molecule's slip s dies as exp(-t / 2), while its temperature relaxes as exp(-t) toward
// Wannier's T + m s^2 / 3k, with the gas's mean mass m. Along the slip it gains about twice that.
void add_shock_interior(const Mixture& gas, const Parcel& ahead, const Parcel& behind, int axis,
                        Forecast& forecast) {
  if (!(behind.density > ahead.density)) return;
  Parcel hottest = behind;
  if (gas.rotational_degrees(ahead.composition) > 0) {
    const double gamma = (gas.dimensions() + 2.0) / gas.dimensions();
    if (const auto frozen =
            frozen_shock(as_fluid(ahead, gas), as_fluid(behind, gas), axis, gamma)) {
      forecast.states.push_back(as_parcel(*frozen, ahead, gas));
      hottest.theta = std::max(hottest.theta, forecast.states.back().theta);
    }
  }
  const double mass = gas.mean_mass(ahead.composition);
  const double slip = ahead.velocity[axis] - behind.velocity[axis];
  for (int s = 0; s < gas.size(); ++s) {
    if (ahead.composition[s] == 0 || gas[s].mass <= mass) continue;
    const double friction =
        2 * (1 - mass / gas[s].mass) * mass / gas.heaviest().mass * square(slip) / 3;
    for (const double t : {0.1, 0.5, 1.5, 3.0}) {
      Parcel own = hottest;
      own.velocity[axis] += slip * std::exp(-t / 2);
      own.theta += (friction * t + ahead.theta - hottest.theta) * std::exp(-t);
      forecast.streams.push_back(stream_on_grid(own, gas, s));
    }
  }
}

void add_waves(const Case& problem, const Survey& survey, int axis, bool forgets_start,
               Forecast& forecast) {
  Waves waves(problem, survey, forecast);
  forgets_start ? waves.from_openings(axis) : waves.from_start(axis);
}

}  // namespace rarefy
