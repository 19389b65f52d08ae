#include "solvers/duct/mobility.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "base/core/bounds.hpp"

namespace rarefy {
namespace {

/// The friction bends over about this distance.
constexpr double bending_distance = 3;
/// The distance between two pure gases, and that of a factor of e in the temperature at one delta.
constexpr double composition_distance = 4, temperature_distance = 0.7;
/// A species is solved as at least this share of the gas.
constexpr double least_mole_fraction = 1e-4;

}  // namespace

double likeliest_speed(const Mixture& gas, const GasState& state) {
  return std::sqrt(2 * gas.boltzmann() * state.temperature / gas.mean_mass(state.composition));
}

FrictionTable::FrictionTable(const Mixture& gas, const GasState& usual, double rarefaction,
                             double thinnest)
    : gas_(gas), thinnest_(thinnest) {
  unit_ = rarefaction / thickness(usual);
}

GasState FrictionTable::solvable(GasState state) const {
  state.number_density = std::max(state.number_density, thinnest_);
  double sum = 0;
  for (int s = 0; s < gas_.size(); ++s)
    sum += state.composition[s] = std::clamp(state.composition[s], least_mole_fraction, 1.0);
  for (double& share : state.composition) share /= sum;
  return state;
}

double FrictionTable::thickness(const GasState& state) const {
  return unit_ * state.number_density * state.temperature /
         (gas_.rough_viscosity(state.temperature, state.composition) *
          likeliest_speed(gas_, state));
}

// A light species changes a heavy gas slowly at first, and a heavy one a light gas quickly. Their
// shares weighted by the root of the mass spread that evenly.
Eigen::VectorXd FrictionTable::place(const GasState& state) const {
  const GasState own = solvable(state);
  const bool scale_free = gas_.simple() && !gas_[0].has_potential();
  Eigen::VectorXd result(gas_.size() + 2);
  for (int s = 0; s < gas_.size(); ++s) result[s] = own.composition[s] / gas_.swiftness(s);
  result.head(gas_.size()) *=
      composition_distance / (std::sqrt(2) * result.head(gas_.size()).sum());
  result[gas_.size()] = std::log(thickness(own));
  result[gas_.size() + 1] = scale_free ? 0 : temperature_distance * std::log(own.temperature);
  return result;
}

double FrictionTable::distance(const GasState& state) const {
  const Eigen::VectorXd own = place(state);
  double least = unbounded;
  for (const Eigen::VectorXd& other : places_) least = std::min(least, (own - other).norm());
  return least;
}

Eigen::VectorXd FrictionTable::terms(const Eigen::VectorXd& place) const {
  Eigen::VectorXd result = Eigen::VectorXd::Ones(std::ssize(places_) + 1);
  for (int i = 0; i < std::ssize(places_); ++i)
    result[i] = std::sqrt(1 + (place - places_[i]).squaredNorm() / square(bending_distance));
  return result;
}

// Each value is scaled so that it tends to a constant in dense gas.
void FrictionTable::add(const Mobility& mobility) {
  const Eigen::Index count = gas_.size(), known = std::ssize(places_) + 1;
  const Eigen::VectorXd x = Eigen::VectorXd::Map(mobility.state.composition.data(), count);
  const double scale = 4 + thickness(mobility.state);
  const Eigen::MatrixXd resistance =
      (-mobility.velocities.leftCols(count)).eval().partialPivLu().inverse();
  Eigen::MatrixXd own(count, count + 2);
  own.leftCols(count) = -resistance * x.cwiseInverse().asDiagonal() / scale;
  own.diagonal().setZero();
  own.col(count) = scale * resistance.rowwise().sum();
  own.col(count + 1) = scale * mobility.velocities.col(count);
  places_.push_back(place(mobility.state));
  values_.conservativeResize(known + 1, own.size());
  values_.row(known - 1) = own.reshaped().transpose();
  values_.row(known).setZero();

  Eigen::MatrixXd system = Eigen::MatrixXd::Ones(known + 1, known + 1);
  for (Eigen::Index i = 0; i < known; ++i) system.row(i) = terms(places_[i]).transpose();
  system(known, known) = 0;
  coefficients_ = system.partialPivLu().solve(values_);
}

Friction FrictionTable::at(const GasState& state) const {
  const Eigen::Index count = gas_.size();
  const Eigen::VectorXd values = coefficients_.transpose() * terms(place(state));
  const Eigen::Map<const Eigen::MatrixXd> own(values.data(), count, count + 2);
  const double scale = 4 + thickness(solvable(state));
  return {.wall = own.col(count) / scale,
          .creep = own.col(count + 1) / scale,
          .mutual = (own.leftCols(count) + own.leftCols(count).transpose()) * (scale / 2)};
}

}  // namespace rarefy
