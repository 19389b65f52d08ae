#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "setup/plan/duct.hpp"
#include "solvers/duct/mobility.hpp"

namespace rarefy {

/// The gas along a duct.
struct DuctCourse {
  Eigen::VectorXd fluxes;      ///< of each species toward the outlet: molecules per area and time
  std::vector<double> places;  ///< ascending, from the inlet
  std::vector<GasState> states;
};

/// Between the states at the duct's two ends. None if that cannot be found.
std::optional<DuctCourse> open_course(const Duct& duct, const Mixture& gas,
                                      const FrictionTable& table);

/// From the inlet's state, where no species flows.
DuctCourse closed_course(const Duct& duct, const Mixture& gas, const FrictionTable& table);

}  // namespace rarefy
