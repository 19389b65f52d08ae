#include "setup/planner/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "setup/case/regions.hpp"
#include "setup/case/start.hpp"
#include "setup/planner/relaxation.hpp"
#include "setup/planner/waves.hpp"

namespace rarefy {
namespace {

/// Below this ratio of pressures, waves die away before they steepen into shocks that matter.
constexpr double weak_wave = 1.2;

/// Molecules whose free path is this share of the domain are halfway to free flight.
constexpr double free_share = 0.2;

class Forecaster {
 public:
  Forecaster(const Case& problem, const Survey& survey, bool forgets_start)
      : problem_(problem), survey_(survey), gas_(problem.gas), forgets_start_(forgets_start) {
    for (int a = 0; a < problem.dimensions(); ++a) {
      // The length of an endless cylinder means nothing.
      if (problem.axisymmetric && !survey.axes[a].varies) continue;
      extent_ = std::max(extent_, problem.axes[a].range.length());
    }
    add_named_states();
    FlowScales& scales = forecast_.scales;
    scales.least_swiftness = unbounded;
    for (const Parcel& state : states_) {
      if (state.density > densest_.density) densest_ = state;
      theta_ = std::max(theta_, state.theta);
      const double swiftness = std::sqrt(gas_.heaviest().mass / gas_.mean_mass(state.composition));
      scales.least_swiftness = std::min(scales.least_swiftness, swiftness);
      scales.most_swiftness = std::max(scales.most_swiftness, swiftness);
    }
    scales.horizon =
        problem.solve.end_time.value_or(extent_ > 0 ? extent_ / std::sqrt(theta_) : unbounded);
    add_walls();
    const std::size_t named = states_.size();
    forecast_.smooth_below = forecast_.coldest_named =
        std::ranges::min(states_, {}, &Parcel::theta).theta;
    if (!problem.shock_mach) {
      for (const int axis : survey.varying)
        add_waves(problem, survey, axis, forgets_start, forecast_);
      add_friction(named);
    } else {
      const auto end = [&](int side) {
        return parcel_of(problem.faces[side].front().state.mean(), gas_);
      };
      add_shock_interior(gas_, end(0), end(1), 0, forecast_);
    }
    add_force();
  }

  [[nodiscard]] const Forecast& forecast() const { return forecast_; }

 private:
  void add_named_states() {
    for (const auto& face : problem_.faces) {
      for (const Patch& patch : face) {
        if (admits_gas(patch)) states_.push_back(parcel_of(patch.state.mean(), gas_));
      }
    }
    if (survey_.outgassed) states_.push_back(parcel_of(survey_.outgassed->mean(), gas_));
    if (forgets_start_ && !states_.empty()) return;
    for (const Region& region : problem_.initial) {
      states_.push_back(mixed_state(region, gas_));
      if (gas_.rotates()) states_.push_back(relaxed(states_.back(), gas_));
      for (const State& stream : region.streams) add_stream(stream);
    }
    if (problem_.start && !forgets_start_) {
      for (const State& state : problem_.start->states) {
        add_stream(state);
        if (gas_.rotates()) states_.push_back(relaxed(parcel_of(state.mean(), gas_), gas_));
      }
    }
    if (!forgets_start_) return;
    for (const Wall* wall : survey_.walls) {
      if (!wall->accommodates()) continue;
      for (Parcel& state : states_) {
        state.theta = state.rotational_theta =
            square(gas_.thermal_speed(wall->temperature.values[0]));
        state.velocity = wall->velocity.values[0];
      }
    }
  }

  void add_stream(const State& stream) {
    const Parcel whole = parcel_of(stream.mean(), gas_);
    const auto add_share = [&](double share) { states_.emplace_back(whole).theta *= share; };
    add_share(1);
    // The BKW distribution has a narrow Gaussian's spectrum, times a polynomial.
    if (stream.bkw) add_share(*stream.bkw * (0.5 + 0.5 * *stream.bkw));
    for (int a = 0; stream.axis_temperatures && a < gas_.dimensions(); ++a) {
      add_share((*stream.axis_temperatures)[a] / stream.temperature);
    }
  }

  /// The densest gas that the case names, in another state.
  [[nodiscard]] Parcel dense_gas(const Vector& velocity, double theta) const {
    return {{densest_.density, velocity, theta}, densest_.composition, theta};
  }

  /// Adds a state whose molecules have turned some variances of their velocities into heat.
  /// Collisions share that out, but heavy molecules that fly far keep their own.
  void add_heated(const Parcel& state, const Vector& variances) {
    const auto heated = [&](double weight) {
      Parcel hotter = state;
      for (const double variance : variances) hotter.theta += weight * variance;
      return hotter;
    };
    const double weight = square(1 / forecast_.scales.least_swiftness);
    states_.push_back(heated(weight));
    for (int s = 0; s < gas_.size(); ++s) {
      const double own = square(1 / gas_.swiftness(s));
      if (own <= weight) continue;
      const double kept = 1 / (1 + free_share * extent_ / species_path(problem_, state, s));
      forecast_.streams.push_back(stream_on_grid(heated(std::lerp(weight, own, kept)), gas_, s));
    }
  }

  void add_walls() {
    for (const Wall* wall : survey_.walls) {
      const Vector swing = wall->oscillates() ? wall->oscillation.amplitude.values[0] : Vector{};
      for (const double temperature : wall->temperature.values) {
        for (const Vector& u : wall->velocity.values) {
          for (const double sign : {-1.0, 1.0}) {
            states_.push_back(
                dense_gas({u[0] + sign * swing[0], u[1] + sign * swing[1], u[2] + sign * swing[2]},
                          square(gas_.thermal_speed(temperature))));
          }
        }
      }
    }
  }

  /// Sliding layers turn at most the spread of their velocities into heat, as in free flight.
  void add_friction(std::size_t named) {
    const std::vector<int>& varying = survey_.varying;
    Parcel heated = dense_gas({}, 0);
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
    // A wall that sheds no heat warms until it emits as much energy as it is brought.
    if (spread > 0)
      add_heated(heated, {survey_.adiabatic_wall ? spread : spread / gas_.dimensions()});
  }

  /// The gas gains speed until the end, or until walls hold it as in Poiseuille flow.
  void add_force() {
    if (problem_.acceleration == Vector{}) return;
    const bool held = survey_.rough_wall;
    Parcel pushed = dense_gas(states_.front().velocity, theta_);
    const double crossing = extent_ / std::sqrt(theta_);
    const double diffusion =
        square(forecast_.scales.least_swiftness) * relaxation_time(problem_, pushed);
    const double holding = crossing * (2 + crossing / (8 * diffusion));
    const double time = std::min(problem_.solve.end_time.value_or(unbounded),
                                 held || problem_.solve.steady ? holding : unbounded);
    Vector heats{};
    for (int a = 0; a < 3; ++a) {
      double gain = problem_.acceleration[a] * time;
      const bool stopped = survey_.axes[a].varies && !survey_.axes[a].periodic;
      const double fall = std::sqrt(std::abs(problem_.acceleration[a]) * extent_);
      if (stopped) gain = std::clamp(gain, -fall, fall);
      if (!held && !stopped && problem_.solve.steady) gain = 0;
      pushed.velocity[a] += gain;
      heats[a] = held || stopped ? square(gain) / 12 : 0;
    }
    add_heated(pushed, heats);
  }

  const Case& problem_;
  const Survey& survey_;
  const Mixture& gas_;
  /// A sweep starts from its boundaries, so there the initial state gives only the density.
  bool forgets_start_;
  Forecast forecast_;
  std::vector<Parcel>& states_ = forecast_.states;
  Parcel densest_;
  double extent_ = 0, theta_ = 0;
};

/// Any species may diffuse into any gas, or be swept along by it.
void add_species(const Case& problem, const Parcel& state, Forecast& forecast) {
  const Mixture& gas = problem.gas;
  FlowScales& scales = forecast.scales;
  const auto exchange = [&](double time) {
    if (std::isfinite(time)) forecast.exchange_time = std::max(forecast.exchange_time, time);
  };
  exchange(rotation_time(problem, state));
  for (int s = 0; s < gas.size(); ++s) {
    const double time = species_time(problem, state, s), path = species_path(problem, state, s);
    forecast.streams.push_back(stream_on_grid(state, gas, s));
    forecast.longest_times[s] = std::max(forecast.longest_times[s], time);
    forecast.briefest_time = std::min(forecast.briefest_time, time);
    scales.longest_time = std::max(scales.longest_time, time);
    scales.shortest_path = std::min(scales.shortest_path, path);
    scales.longest_path = std::max(scales.longest_path, path);
    // A light molecule gives a heavy one only their ratio of masses of its energy.
    if (gas.size() > 1) exchange(time * square(gas.swiftness(s)));
  }
}

}  // namespace

Macro stream_on_grid(const Macro& state, const Mixture& gas, int species) {
  Macro own = state;
  for (double& u : own.velocity) u /= gas.swiftness(species);
  return own;
}

Forecast forecast_of(const Case& problem, const Survey& survey, bool forgets_start,
                     const std::vector<Macro>& found) {
  Forecast forecast = Forecaster(problem, survey, forgets_start).forecast();
  std::vector<Parcel>& states = forecast.states;
  for (const Macro& stream : found) {
    // One species' stream says nothing of the gas around it.
    if (problem.gas.size() > 1) {
      forecast.streams.push_back(stream);
    } else {
      states.push_back({stream, {1}, stream.theta});
    }
  }
  FlowScales& scales = forecast.scales;
  scales.density = states[0].density;
  scales.coldest = scales.shortest_path = scales.shortest_time = unbounded;
  double densest = 0,
         thinnest = survey.any(&AxisSurvey::vacuum) || survey.sticky_wall ? 0 : unbounded;
  std::vector<double> pressures;
  for (const Parcel& state : states) {
    pressures.push_back(state.density * state.theta);
    add_species(problem, state, forecast);
    scales.fastest = std::max(scales.fastest, std::sqrt(dot(state.velocity, state.velocity)));
    scales.shortest_time = std::min(scales.shortest_time, relaxation_time(problem, state));
    densest = std::max(densest, state.density);
    thinnest = std::min(thinnest, state.density);
  }
  for (const Macro& stream : forecast.streams) {
    scales.hottest = std::max(scales.hottest, std::sqrt(stream.theta));
    scales.coldest = std::min(scales.coldest, std::sqrt(stream.theta));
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
  forecast.density_ratio = thinnest > 0 ? densest / thinnest : unbounded;
  return forecast;
}

}  // namespace rarefy
