#include "setup/planner/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "setup/case/start.hpp"
#include "setup/planner/waves.hpp"

namespace rarefy {
namespace {

/// Below this ratio of pressures, waves die away before they steepen into shocks that matter.
constexpr double weak_wave = 1.2;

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
    forecast_.scales.horizon =
        problem.solve.end_time.value_or(extent_ > 0 ? extent_ / std::sqrt(theta_) : unbounded);
    add_walls();
    const std::size_t named = states_.size();
    forecast_.smooth_below = std::ranges::min(states_, {}, &Macro::theta).theta;
    if (!problem.shock_mach) {
      for (const int axis : survey.varying)
        add_waves(problem, survey, axis, forgets_start, forecast_);
      add_friction(named);
    }
    add_force();
  }

  [[nodiscard]] const Forecast& forecast() const { return forecast_; }

 private:
  void add_named_states() {
    for (const auto& face : problem_.faces) {
      for (const Patch& patch : face) {
        if (is_opening(patch.type)) states_.push_back(macro_of(patch.state.mean(), gas_));
      }
    }
    if (forgets_start_ && !states_.empty()) return;
    for (const Region& region : problem_.initial) {
      states_.push_back(mixed_state(region, gas_));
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
    const double holding = crossing * (2 + crossing / (8 * relaxation_time(problem_, pushed)));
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
  Forecast forecast_;
  std::vector<Macro>& states_ = forecast_.states;
  double extent_ = 0, density_ = 0, theta_ = 0;
};

}  // namespace

Forecast forecast_of(const Case& problem, const Survey& survey, bool forgets_start,
                     const std::vector<Macro>& found) {
  Forecast forecast = Forecaster(problem, survey, forgets_start).forecast();
  std::vector<Macro>& states = forecast.states;
  states.insert(states.end(), found.begin(), found.end());
  FlowScales& scales = forecast.scales;
  scales.density = states[0].density;
  scales.coldest = scales.shortest_path = scales.shortest_time = unbounded;
  double densest = 0, thinnest = survey.any(&AxisSurvey::vacuum) ? 0 : unbounded;
  std::vector<double> pressures;
  for (const Macro& state : states) {
    pressures.push_back(state.density * state.theta);
    const double speed = std::sqrt(state.theta), time = relaxation_time(problem, state);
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
  forecast.density_ratio = thinnest > 0 ? densest / thinnest : unbounded;
  return forecast;
}

}  // namespace rarefy
