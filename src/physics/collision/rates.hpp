#pragma once

#include "physics/gas/gas.hpp"
#include "physics/settings/collision.hpp"
#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

/// How fast an operator relaxes gas that is near equilibrium.
class RelaxationRates {
 public:
  RelaxationRates(const Gas& gas, Operator model);

  [[nodiscard]] const Gas& gas() const { return gas_; }
  [[nodiscard]] Operator model() const { return model_; }

  /// p / viscosity, at which the stress relaxes.
  [[nodiscard]] double stress_rate(const Macro& state) const;
  /// The heat flux's rate over that.
  [[nodiscard]] double prandtl() const { return prandtl_; }
  /// The mean collision frequency over that.
  [[nodiscard]] double frequency_ratio() const { return frequency_ratio_; }

 private:
  Gas gas_;
  Operator model_;
  double unit_viscosity_ = 0;  ///< viscosity / m at theta = 1
  double prandtl_ = 1, frequency_ratio_ = 1;
};

}  // namespace rarefy
