#include "setup/planner/forecast.hpp"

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

/// Below this ratio of pressures, waves die away before they steepen into shocks that matter.
constexpr double weak_wave = 1.2;

/// A shock that heats gas by more than this ratio, as at Mach 2, leaves a trail of entropy.
constexpr double strong_heating = 2;

const Region& region_at(const Case& problem, const Vector& point) {
  std::size_t found = problem.initial.size() - 1;
  while (found > 0 && !bounds_of(problem.initial[found].box).contains(point)) --found;
  return problem.initial[found];
}

class Forecaster {
 public:
  Forecaster(const Case& problem, const Survey& survey, bool forgets_start)
      : problem_(problem), survey_(survey), gas_(problem.gas), forgets_start_(forgets_start) {
    for (const DomainAxis& axis : problem.axes) {
      extent_ = std::max(extent_, axis.range.length());
    }
    add_named_states();
    for (const Macro& state : states_) {
      density_ = std::max(density_, state.density);
      theta_ = std::max(theta_, state.theta);
    }
    horizon_ =
        problem.solve.end_time.value_or(extent_ > 0 ? extent_ / std::sqrt(theta_) : unbounded);
    add_walls();
    const std::size_t named = states_.size();
    smooth_below_ = std::ranges::min(states_, {}, &Macro::theta).theta;
    if (!problem.shock_mach) {
      for (const int axis : survey.varying) add_waves(axis);
      add_friction(named);
    }
    add_force();
  }

  [[nodiscard]] const std::vector<Macro>& states() const { return states_; }
  [[nodiscard]] const std::array<EndLayer, 2>& ends() const { return ends_; }
  [[nodiscard]] const std::vector<double>& bursts() const { return bursts_; }
  [[nodiscard]] double smooth_below() const { return smooth_below_; }
  [[nodiscard]] double horizon() const { return horizon_; }

  /// viscosity / p
  [[nodiscard]] double relaxation_time(const Macro& state) const {
    if (problem_.collision.model == Operator::none) return unbounded;
    const double temperature = state.theta * gas_.mass / gas_.boltzmann;
    return gas_.first_viscosity(temperature) / (state.density * gas_.mass * state.theta);
  }

 private:
  [[nodiscard]] Macro mixed(const Region& region) const {
    std::vector<Macro> parts;
    for (const State& stream : region.streams) parts.push_back(macro_of(stream.mean(), gas_));
    return mixture_of(parts, gas_.dimensions);
  }

  void add_named_states() {
    for (const auto& face : problem_.faces) {
      for (const Patch& patch : face) {
        if (is_opening(patch.type)) states_.push_back(macro_of(patch.state.mean(), gas_));
      }
    }
    if (forgets_start_ && !states_.empty()) return;
    for (const Region& region : problem_.initial) {
      states_.push_back(mixed(region));
      for (const State& stream : region.streams) add_stream(stream);
    }
    if (problem_.start && !forgets_start_) {
      for (const State& state : problem_.start->states) add_stream(state);
    }
    if (!forgets_start_) return;
    for (const Wall* wall : survey_.walls) {
      if (!wall->accommodates()) continue;
      for (Macro& state : states_) {
        state.theta = square(gas_.thermal_speed(wall->temperature.values[0]));
        state.velocity = wall->velocity.values[0];
      }
    }
  }

  void add_stream(const State& stream) {
    const Macro whole = macro_of(stream.mean(), gas_);
    const auto add_share = [&](double share) {
      states_.push_back({whole.density, whole.velocity, whole.theta * share});
    };
    add_share(1);
    // The BKW distribution has a narrow Gaussian's spectrum, times a polynomial.
    if (stream.bkw) add_share(*stream.bkw * (0.5 + 0.5 * *stream.bkw));
    for (int a = 0; stream.axis_temperatures && a < gas_.dimensions; ++a) {
      add_share((*stream.axis_temperatures)[a] / stream.temperature);
    }
  }

  void add_walls() {
    for (const Wall* wall : survey_.walls) {
      const Vector& swing = wall->oscillation.amplitude;
      for (const double temperature : wall->temperature.values) {
        for (const Vector& u : wall->velocity.values) {
          for (const double sign : {-1.0, 1.0}) {
            states_.push_back(
                {density_,
                 {u[0] + sign * swing[0], u[1] + sign * swing[1], u[2] + sign * swing[2]},
                 square(gas_.thermal_speed(temperature))});
          }
        }
      }
    }
  }

  /// What two states become where they meet. Returns the states beside the contact.
  std::array<Macro, 2> add_meeting(const Macro& left, const Macro& right, int axis) {
    auto pair = riemann_states(left, right, axis, gas_.heat_capacity_ratio());
    for (const int side : {0, 1}) {
      // The change needs collisions. An expansion outruns them: it stays warmer than Euler's,
      // and in a steady flow matters little beyond the sonic point.
      const Macro& before = side == 0 ? left : right;
      Macro& after = pair[side];
      const double share =
          std::min(1.0, horizon_ / relaxation_time(after.theta > before.theta ? after : before));
      after.density = std::max(after.density, 1e-3 * before.density);
      const double lag = std::sqrt(relaxation_time({after.density, {}, before.theta}) / horizon_);
      const double coldest = problem_.solve.steady ? 0.75 : std::clamp(3 * lag, 0.08, 0.5);
      if (after.theta < before.theta && lag > smooth_lag) smooth_below_ = 0;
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

  void add_waves(int axis) {
    if (forgets_start_) {
      for (const auto& face : problem_.faces) {
        for (const Patch& patch : face) {
          for (int side = 0; side < 2 && is_opening(patch.type); ++side) {
            add_end(macro_of(patch.state.mean(), gas_), axis, side);
          }
        }
      }
      return;
    }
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
          line.push_back(mixed(region_at(problem_, point)));
        }
        add_line(line, survey_.axes[axis].region_breaks, axis);
      }
    }
  }

  /// Notes that this gas rests against an end for a time.
  void disturb(Macro gas, int axis, int side, double duration) {
    const Patch& patch = problem_.faces[side_index(axis, side)].front();
    if (patch.type == BoundaryType::wall) {
      const double theta = square(gas_.thermal_speed(patch.wall.temperature.values[0]));
      gas = {.density = gas.density * gas.theta / theta, .theta = theta};
    }
    EndLayer& end = ends_[side];
    end.duration = std::max(end.duration, duration);
    end.speed = std::sqrt(gas.theta);
    end.path = std::min(end.path, relaxation_time(gas) * end.speed * std::sqrt(pi / 2));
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
        foot_widths *
        std::min(flight, std::sqrt(ahead.theta * relaxation_time(ahead) * distance / speed));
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
        if (wave.theta > strong_heating * ahead.theta) bursts_.push_back(edges[i]);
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

  /// Sliding layers turn at most the spread of their velocities into heat, as in free flight.
  void add_friction(std::size_t named) {
    const std::vector<int>& varying = survey_.varying;
    Macro heated{density_, {}, 0};
    double spread = 0;
    for (int a = 0; a < 3; ++a) {
      double low = unbounded, high = -unbounded;
      for (std::size_t i = 0; i < named; ++i) {
        low = std::min(low, states_[i].velocity[a]);
        high = std::max(high, states_[i].velocity[a]);
      }
      heated.velocity[a] = 0.5 * (low + high);
      const bool slides = varying.size() > 1 || (varying.size() == 1 && varying[0] != a);
      spread += slides ? square(0.5 * (high - low)) : 0;
    }
    for (std::size_t i = 0; i < named; ++i) heated.theta = std::max(heated.theta, states_[i].theta);
    heated.theta += spread / gas_.dimensions;
    if (spread > 0) states_.push_back(heated);
  }

  /// The gas gains speed until the end, or until walls hold it as in Poiseuille flow.
  void add_force() {
    if (problem_.acceleration == Vector{}) return;
    const bool held = survey_.rough_wall;
    Macro pushed{density_, states_.front().velocity, theta_};
    const double crossing = extent_ / std::sqrt(theta_);
    const double holding = crossing * (2 + crossing / (8 * relaxation_time(pushed)));
    const double time = std::min(problem_.solve.end_time.value_or(unbounded),
                                 held || problem_.solve.steady ? holding : unbounded);
    for (int a = 0; a < 3; ++a) {
      double gain = problem_.acceleration[a] * time;
      const bool stopped = survey_.axes[a].varies && !survey_.axes[a].periodic;
      const double fall = std::sqrt(std::abs(problem_.acceleration[a]) * extent_);
      if (stopped) gain = std::clamp(gain, -fall, fall);
      if (!held && !stopped && problem_.solve.steady) gain = 0;
      pushed.velocity[a] += gain;
      pushed.theta += held || stopped ? square(gain) / 12 : 0;
    }
    states_.push_back(pushed);
  }

  const Case& problem_;
  const Survey& survey_;
  const Gas& gas_;
  /// A sweep starts from its boundaries, so there the initial state gives only the density.
  bool forgets_start_;
  std::vector<Macro> states_;
  std::array<EndLayer, 2> ends_;
  std::vector<double> bursts_;
  double smooth_below_ = 0, extent_ = 0, density_ = 0, theta_ = 0, horizon_ = 0;
};

}  // namespace

Forecast forecast_of(const Case& problem, const Survey& survey, bool forgets_start,
                     const std::vector<Macro>& found) {
  const Forecaster forecaster(problem, survey, forgets_start);
  std::vector<Macro> states = forecaster.states();
  states.insert(states.end(), found.begin(), found.end());
  FlowScales scales{.density = states[0].density,
                    .coldest = unbounded,
                    .shortest_path = unbounded,
                    .shortest_time = unbounded,
                    .horizon = forecaster.horizon()};
  double densest = 0, thinnest = survey.any(&AxisSurvey::vacuum) ? 0 : unbounded;
  std::vector<double> pressures;
  for (const Macro& state : states) {
    pressures.push_back(state.density * state.theta);
    const double speed = std::sqrt(state.theta), time = forecaster.relaxation_time(state);
    const double path = time * speed * std::sqrt(pi / 2);
    scales.hottest = std::max(scales.hottest, speed);
    scales.coldest = std::min(scales.coldest, speed);
    scales.fastest = std::max(scales.fastest, std::sqrt(dot(state.velocity, state.velocity)));
    scales.shortest_time = std::min(scales.shortest_time, time);
    scales.longest_time = std::max(scales.longest_time, time);
    scales.shortest_path = std::min(scales.shortest_path, path);
    scales.longest_path = std::max(scales.longest_path, path);
    densest = std::max(densest, state.density);
    thinnest = std::min(thinnest, state.density);
  }
  // What a weak wave shows is its decay.
  const auto [lowest, highest] = std::ranges::minmax(pressures);
  const bool weak = highest < weak_wave * lowest && !problem.shock_mach;
  scales.diffusive = weak || problem.dimensions() == 0 ||
                     (problem.solve.steady && !problem.shock_mach) || survey.rough_wall;
  for (const int a : survey.varying) {
    scales.thickness =
        std::max(scales.thickness, problem.axes[a].range.length() / scales.shortest_path);
  }
  if (problem.shock_mach) {
    // A strong shock spans a few free paths, and a weak one widens as 1 / (Mach - 1).
    scales.shock_thickness =
        2.5 * (scales.shortest_path + scales.longest_path / (*problem.shock_mach - 1));
  }
  return {.states = states,
          .scales = scales,
          .density_ratio = thinnest > 0 ? densest / thinnest : unbounded,
          .ends = forecaster.ends(),
          .bursts = forecaster.bursts(),
          .smooth_below = forecaster.smooth_below()};
}

}  // namespace rarefy
