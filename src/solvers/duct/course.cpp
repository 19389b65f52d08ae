#include "solvers/duct/course.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// Steps grow from the first by this ratio, up to the longest, as shares of the length. Beside a
/// vacuum the pressure goes as the root of the distance, and a mixture has a thin layer there.
constexpr double first_step = 1e-10, step_growth = 1.06, longest_step = 1.0 / 300;
/// Newton's method: its finite differences, where it stops, and its most steps and halvings.
constexpr double nudge = 1e-6, close_enough = 1e-9;
constexpr int most_shots = 40, most_halvings = 20;

/// Integrates the partial pressures from one end, for given fluxes.
class Shooter {
 public:
  Shooter(const Duct& duct, const Mixture& gas, const FrictionTable& table, bool from_outlet)
      : duct_(duct), gas_(gas), table_(table), from_outlet_(from_outlet) {}

  [[nodiscard]] Eigen::VectorXd pressures(const GasState& state) const {
    return state.number_density * gas_.boltzmann() * state.temperature *
           Eigen::VectorXd::Map(state.composition.data(), gas_.size());
  }

  /// d p_s / dx
  [[nodiscard]] Eigen::VectorXd slopes(double place, const Eigen::VectorXd& p,
                                       const Eigen::VectorXd& fluxes) const {
    const GasState state = state_at(place, p, fluxes);
    const Friction friction = table_.at(state);
    const Eigen::Map<const Eigen::VectorXd> x(state.composition.data(), gas_.size());
    const double warming = (duct_.outlet.temperature - duct_.inlet.temperature) * duct_.size /
                           (duct_.length * state.temperature);
    // p x w, which stays finite in a vacuum.
    const Eigen::VectorXd slip = fluxes * gas_.boltzmann() * state.temperature /
                                     likeliest_speed(gas_, table_.solvable(state)) -
                                 warming * p.cwiseProduct(friction.creep);
    return -((friction.wall + friction.mutual * x).cwiseProduct(slip) -
             x.cwiseProduct(friction.mutual * slip)) /
           duct_.size;
  }

  /// The pressures at the other end, by Rosenbrock's L-stable method of second order. It keeps the
  /// way in `course`, if there is one.
  Eigen::VectorXd shoot(const Eigen::VectorXd& fluxes, DuctCourse* course = nullptr) const {
    const double gamma = 1 - std::sqrt(0.5), way = from_outlet_ ? -duct_.length : duct_.length;
    const auto place = [&](double done) { return (from_outlet_ ? 1 - done : done) * duct_.length; };
    const int count = gas_.size();
    Eigen::VectorXd p = pressures(from_outlet_ ? duct_.outlet : duct_.inlet);
    double done = 0, step = first_step;
    while (true) {
      if (course != nullptr) {
        course->places.push_back(place(done));
        course->states.push_back(state_at(place(done), p, fluxes));
      }
      if (done == 1) return p;
      const double next = std::min(done + step, 1.0), h = (next - done) * way;
      const double middle = place((done + next) / 2);
      const Eigen::VectorXd slope = slopes(middle, p, fluxes);
      Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(count, count);
      const double small = nudge * p.sum();
      for (int s = 0; s < count && small > 0; ++s) {
        const Eigen::VectorXd moved = p + small * Eigen::VectorXd::Unit(count, s);
        matrix.col(s) -= gamma * h * (slopes(middle, moved, fluxes) - slope) / small;
      }
      const Eigen::MatrixXd inverse = matrix.partialPivLu().inverse();
      const Eigen::VectorXd first = inverse * slope;
      const Eigen::VectorXd second = inverse * (slopes(middle, p + h * first, fluxes) - 2 * first);
      p += h * (1.5 * first + 0.5 * second);
      done = next;
      step = std::min(step * step_growth, longest_step);
    }
  }

  [[nodiscard]] DuctCourse course(const Eigen::VectorXd& fluxes) const {
    DuctCourse result{.fluxes = fluxes};
    shoot(fluxes, &result);
    if (!from_outlet_) return result;
    std::ranges::reverse(result.places);
    std::ranges::reverse(result.states);
    return result;
  }

 private:
  /// What first enters a vacuum has the make-up of the flow.
  [[nodiscard]] GasState state_at(double place, const Eigen::VectorXd& p,
                                  const Eigen::VectorXd& fluxes) const {
    GasState state{.temperature = std::lerp(duct_.inlet.temperature, duct_.outlet.temperature,
                                            place / duct_.length)};
    state.number_density = std::max(p.sum(), 0.0) / (gas_.boltzmann() * state.temperature);
    const Eigen::VectorXd& amounts = p.sum() > 0 ? p : fluxes;
    for (int s = 0; s < gas_.size(); ++s)
      state.composition[s] = amounts.sum() != 0 ? amounts[s] / amounts.sum() : 1.0 / gas_.size();
    return state;
  }

  const Duct& duct_;
  const Mixture& gas_;
  const FrictionTable& table_;
  bool from_outlet_;
};

}  // namespace

// A change of the composition fades only upstream, so the shots start at the lower pressure.
std::optional<DuctCourse> open_course(const Duct& duct, const Mixture& gas,
                                      const FrictionTable& table) {
  const bool from_outlet = duct.outlet.number_density * duct.outlet.temperature <=
                           duct.inlet.number_density * duct.inlet.temperature;
  const Shooter shooter(duct, gas, table, from_outlet);
  const Eigen::VectorXd inlet = shooter.pressures(duct.inlet),
                        outlet = shooter.pressures(duct.outlet);
  const Eigen::VectorXd &target = from_outlet ? inlet : outlet, mean = (inlet + outlet) / 2;
  const int count = gas.size();

  // The first guess holds the friction at its mean.
  const Eigen::VectorXd none = Eigen::VectorXd::Zero(count);
  const Eigen::VectorXd still = shooter.slopes(duct.length / 2, mean, none);
  const double usual = duct.inlet.number_density * likeliest_speed(gas, duct.inlet);
  Eigen::MatrixXd matrix(count, count);
  for (int s = 0; s < count; ++s) {
    matrix.col(s) =
        (shooter.slopes(duct.length / 2, mean, usual * Eigen::VectorXd::Unit(count, s)) - still) /
        usual;
  }
  Eigen::VectorXd fluxes = matrix.partialPivLu().solve((outlet - inlet) / duct.length - still);
  const double driving = (outlet - inlet).norm() + duct.length * still.norm();
  // Rounding in the pressures themselves leaves this much.
  const double enough = std::max(close_enough * driving, 1e-13 * mean.sum());
  const double small = nudge * mean.sum() / (duct.length * matrix.norm());

  Eigen::VectorXd miss = shooter.shoot(fluxes) - target;
  for (int shot = 0; shot < most_shots && miss.norm() > enough; ++shot) {
    for (int s = 0; s < count; ++s) {
      matrix.col(s) =
          (shooter.shoot(fluxes + small * Eigen::VectorXd::Unit(count, s)) - target - miss) / small;
    }
    Eigen::VectorXd step = -matrix.partialPivLu().solve(miss),
                    next = shooter.shoot(fluxes + step) - target;
    for (int halving = 0; halving < most_halvings && !(next.norm() < miss.norm()); ++halving)
      next = shooter.shoot(fluxes + (step /= 2)) - target;
    if (!(next.norm() < miss.norm())) break;
    fluxes += step;
    miss = next;
  }
  if (!(miss.norm() <= std::max(enough, nudge * driving))) return std::nullopt;
  return shooter.course(fluxes);
}

DuctCourse closed_course(const Duct& duct, const Mixture& gas, const FrictionTable& table) {
  return Shooter(duct, gas, table, false).course(Eigen::VectorXd::Zero(gas.size()));
}

}  // namespace rarefy
