#pragma once

#include <vector>

#include "solvers/duct/mobility.hpp"
#include "solvers/response/response_problem.hpp"

namespace rarefy {

/// The flows along a duct, at one state of its gas. A *drive* is the duct's size times the gradient
/// of the logarithm of a species' partial pressure or, last, of the temperature.
struct SectionFlows {
  /// Collective. The problem is that of the plan's cross-section.
  SectionFlows(const Plan& plan, ResponseProblem& problem, const Pulse& pulse);

  std::vector<Amplitude> amplitudes;  ///< under a unit of each drive
  Mobility mobility;
  /// As in DuctFigures.
  double poiseuille = 0, creep = 0, mechanocaloric = 0;
  std::vector<double> errors;  ///< of the pair of drives that took the most iterations
  std::string failure;
};

}  // namespace rarefy
