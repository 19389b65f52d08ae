#include "setup/planner/waves.hpp"

#include <algorithm>
#include <cmath>

#include "setup/case/start.hpp"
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

const Region& region_at(const Case& problem, const Vector& point) {
  std::size_t found = problem.initial.size() - 1;
  while (found > 0 && !bounds_of(problem.initial[found].box).contains(point)) --found;
  return problem.initial[found];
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
        for (int side = 0; side < 2 && is_opening(patch.type); ++side) {
          add_end(macro_of(patch.state.mean(), gas_), axis, side);
        }
      }
    }
  }

  void from_start(int axis) {
    if (problem_.start) {
      const StartLine& extremes = problem_.start->lines[axis];
      std::vector<Macro> line;
      for (const State& state : extremes.states) line.push_back(macro_of(state.mean(), gas_));
      add_line(line, extremes.edges, axis);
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
        std::vector<Macro> line;
        for (const double along : middles(axis)) {
          point[axis] = along;
          line.push_back(mixed_state(region_at(problem_, point), gas_));
        }
        add_line(line, survey_.axes[axis].region_breaks, axis);
      }
    }
  }

 private:
  /// What two states become where they meet. Returns the states beside the contact.
  std::array<Macro, 2> add_meeting(const Macro& left, const Macro& right, int axis) {
    auto pair = riemann_states(left, right, axis, gas_.heat_capacity_ratio());
    for (const int side : {0, 1}) {
      // The change needs collisions. An expansion outruns them: it stays warmer than Euler's,
      // and in a steady flow matters little beyond the sonic point.
      const Macro& before = side == 0 ? left : right;
      Macro& after = pair[side];
      const double share = std::min(
          1.0, horizon_ / relaxation_time(problem_, after.theta > before.theta ? after : before));
      after.density = std::max(after.density, 1e-3 * before.density);
      const double lag =
          std::sqrt(relaxation_time(problem_, {after.density, {}, before.theta}) / horizon_);
      const double coldest = problem_.solve.steady ? 0.75 : std::clamp(3 * lag, 0.08, 0.5);
      if (after.theta < before.theta && lag > smooth_lag) forecast_.smooth_below = 0;
      after.theta = std::lerp(before.theta, std::max(after.theta, coldest * before.theta), share);
      const double most = std::sqrt(3 * std::max(left.theta, right.theta));
      after.velocity[axis] =
          std::clamp(share * after.velocity[axis] + (1 - share) * before.velocity[axis],
                     std::min(left.velocity[axis], right.velocity[axis]) - most,
                     std::max(left.velocity[axis], right.velocity[axis]) + most);
      states_.push_back(after);
    }
    return pair;
  }

  /// Returns the gas that then rests against the end.
  Macro add_reflection(const Macro& state, int axis, int side) {
    Macro image = state;
    image.velocity[axis] = -state.velocity[axis];
    return side == 0 ? add_meeting(image, state, axis)[1] : add_meeting(state, image, axis)[0];
  }

  void add_end(const Macro& inside, int axis, int side) {
    for (const Patch& patch : problem_.faces[side_index(axis, side)]) {
      if (patch.type == BoundaryType::wall || patch.type == BoundaryType::specular) {
        add_reflection(inside, axis, side);
      } else if (is_opening(patch.type) || patch.type == BoundaryType::vacuum) {
        const Macro beyond = is_opening(patch.type)
                                 ? macro_of(patch.state.mean(), gas_)
                                 : Macro{1e-9 * inside.density, inside.velocity, inside.theta};
        // A vacuum has no gas of its own to heat.
        const std::size_t known = states_.size();
        side == 0 ? add_meeting(beyond, inside, axis) : add_meeting(inside, beyond, axis);
        if (!is_opening(patch.type))
          states_.erase(states_.begin() + static_cast<std::ptrdiff_t>(known) + side);
      }
    }
    if (!problem_.solids.empty()) add_reflection(inside, axis, side);
  }

  /// Notes that this gas rests against an end for a time.
  void disturb(Macro gas, int axis, int side, double duration) {
    const Patch& patch = problem_.faces[side_index(axis, side)].front();
    if (patch.type == BoundaryType::wall) {
      const double theta = square(gas_.thermal_speed(patch.wall.temperature.values[0]));
      gas = {.density = gas.density * gas.theta / theta, .theta = theta};
    }
    EndLayer& end = forecast_.ends[side];
    end.duration = std::max(end.duration, duration);
    end.speed = std::sqrt(gas.theta);
    end.path = std::min(end.path, relaxation_time(problem_, gas) * end.speed * std::sqrt(pi / 2));
  }

  /// Whether gas stays as it is beside an end, until a wave arrives.
  [[nodiscard]] bool at_peace(const Macro& gas, int axis, int side) const {
    const Patch& patch = problem_.faces[side_index(axis, side)].front();
    if (gas.velocity[axis] != 0 || problem_.acceleration != Vector{} || problem_.start_from)
      return false;
    if (patch.type != BoundaryType::wall) return patch.type == BoundaryType::specular;
    const double theta = square(gas_.thermal_speed(patch.wall.temperature.values[0]));
    return std::abs(theta / gas.theta - 1) < 1e-9 &&
           patch.wall.velocity.values[0] == gas.velocity && !patch.wall.oscillates();
  }

  /// When the wave from `ahead` to `behind` has gone a distance. Its foot runs ahead of it by
  /// diffusion, or in free flight.
  [[nodiscard]] double arrival(const Macro& ahead, const Macro& behind, int axis, double distance,
                               double foot_widths) const {
    const double gamma = gas_.heat_capacity_ratio();
    const double rise =
        std::max(1.0, behind.density * behind.theta / (ahead.density * ahead.theta));
    const double speed = std::abs(ahead.velocity[axis]) +
                         std::sqrt(ahead.theta * (0.5 * (gamma + 1) * (rise - 1) + gamma));
    const double flight = std::sqrt(std::max(ahead.theta, behind.theta)) * distance / speed;
    const double foot =
        foot_widths * std::min(flight, std::sqrt(ahead.theta * relaxation_time(problem_, ahead) *
                                                 distance / speed));
    return distance * distance / (speed * (distance + foot));
  }

  /// The gas behind a contact is stopped in its turn, and compresses that between it and the end.
  void add_squeeze(Macro trapped, const Macro& driver, int axis, int side) {
    const Macro stopped = add_reflection(driver, axis, side);
    const double rise = stopped.density * stopped.theta / (trapped.density * trapped.theta);
    if (rise <= 1) return;
    const double compression = std::pow(rise, 1 / gas_.heat_capacity_ratio());
    trapped.density *= compression;
    trapped.theta *= rise / compression;
    states_.push_back(trapped);
  }

  void add_line(const std::vector<Macro>& line, const std::vector<double>& edges, int axis) {
    const bool periodic = survey_.axes[axis].periodic;
    const double end_time = problem_.solve.end_time.value_or(unbounded);
    for (const int side : {0, 1}) {
      const Macro& beside = side == 0 ? line.front() : line.back();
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
        const Macro &wave = pair[side], &ahead = line[i - 1 + side];
        if (wave.theta > strong_heating * ahead.theta) forecast_.bursts.push_back(edges[i]);
        const double room = side == 0 ? edges[i] - edges.front() : edges.back() - edges[i];
        const double left = end_time - arrival(ahead, wave, axis, room, 4);
        if (left <= 0 || !(periodic || survey_.axes[axis].reflects)) continue;
        disturb(ahead, axis, side, left);
        if (arrival(ahead, wave, axis, room, 1) > end_time) continue;  // only its foot arrives
        const Macro stopped = add_reflection(wave, axis, side);
        disturb(stopped, axis, side, left);
        if (outward(side) * wave.velocity[axis] * end_time > contact_share * room) {
          add_squeeze(stopped, pair[1 - side], axis, side);
        }
      }
    }
  }

  const Case& problem_;
  const Survey& survey_;
  const Gas& gas_;
  Forecast& forecast_;
  std::vector<Macro>& states_;
  double horizon_;
};

}  // namespace

double relaxation_time(const Case& problem, const Macro& state) {
  if (problem.collision.model == Operator::none) return unbounded;
  const Gas& gas = problem.gas;
  const double temperature = gas.temperature_of(state.theta);
  return gas.first_viscosity(temperature) / (state.density * gas.mass * state.theta);
}

Macro mixed_state(const Region& region, const Gas& gas) {
  std::vector<Macro> parts;
  for (const State& stream : region.streams) parts.push_back(macro_of(stream.mean(), gas));
  return mixture_of(parts, gas.dimensions);
}

void add_waves(const Case& problem, const Survey& survey, int axis, bool forgets_start,
               Forecast& forecast) {
  Waves waves(problem, survey, forecast);
  forgets_start ? waves.from_openings(axis) : waves.from_start(axis);
}

}  // namespace rarefy
