#include "physics/collision/rates.hpp"

#include <cmath>

#include "physics/collision/kernel.hpp"

namespace rarefy {

RelaxationRates::RelaxationRates(const Gas& gas, Operator model) : gas_(gas), model_(model) {
  const TransportCoefficients coefficients(gas);
  unit_viscosity_ = coefficients.viscosity(gas.mass / gas.boltzmann) / gas.mass;
  if (model == Operator::shakhov || model == Operator::es_bgk) prandtl_ = 1 - 1.0 / gas.dimensions;
  if (model == Operator::es_bgk) frequency_ratio_ = prandtl_;
  if (model == Operator::boltzmann) {
    prandtl_ = coefficients.prandtl();
    frequency_ratio_ = collisions_per_relaxation(gas) * coefficients.viscosity_factor();
  }
}

double RelaxationRates::stress_rate(const Macro& state) const {
  if (model_ == Operator::none) return 0;
  return state.density * std::pow(state.theta, 1 - gas_.omega) / unit_viscosity_;
}

}  // namespace rarefy
