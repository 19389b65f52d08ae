#pragma once

#include <vector>

#include "solvers/diagnostics/domain.hpp"

namespace rarefy {

/// The connected parts of the gas. The steady equations leave the mass in a closed one free, so it
/// is held to its initial value.
struct Chambers {
  explicit Chambers(const Domain& domain);

  /// The molecules in each chamber, given the density at each point.
  template <class Density>
  [[nodiscard]] std::vector<double> contents(const Domain& domain, Density density) const {
    std::vector<double> sums(closed.size());
    for (int point = 0; point < domain.points(); ++point) {
      sums[of_cell[point / domain.element.points()]] += domain.volume(point) * density(point);
    }
    return sums;
  }

  std::vector<std::vector<int>> neighbours;  ///< of each cell, across periodic faces too
  std::vector<int> of_cell;
  std::vector<bool> closed;
  std::vector<double> initial;  ///< contents
};

/// Where the steady iteration starts: the mean of the boundaries' states. With no boundary to go
/// by, it is the Maxwellian that has the initial totals, and for a shock a smooth step.
std::vector<MomentVector> first_guess(const Domain& domain, const Chambers& chambers);

}  // namespace rarefy
