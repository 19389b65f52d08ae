#pragma once

#include <algorithm>
#include <vector>

#include "base/parallel/sums.hpp"
#include "physics/boundary/boundary.hpp"
#include "setup/plan/plan.hpp"
#include "space/mesh/rooms.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// The connected parts of the gas. The steady equations leave the mass in a closed one free, so it
/// is held to its initial value.
struct Chambers : Rooms {
  Chambers(const Plan& plan, const Discretisation& space);

  /// Collective. The molecules in each chamber, given density(row) at this rank's points.
  template <class Density>
  [[nodiscard]] std::vector<double> contents(const Discretisation& space,
                                             const Subdomains& subdomains, Density density) const {
    const int points = space.element.points(), first = subdomains.begin();
    return exact_sums(subdomains.ranks(), "chambers", subdomains.count(),
                      static_cast<int>(closed.size()), [&](int own, std::span<double> sums) {
                        for (int row = own * points; row < (own + 1) * points; ++row) {
                          sums[of_cell[first + own]] +=
                              space.volume(first * points + row) * density(row);
                        }
                      });
  }

  [[nodiscard]] bool any_closed() const { return std::ranges::count(closed, true) > 0; }

  /// Whether a chamber keeps its molecules of a species.
  [[nodiscard]] bool keeps(int chamber, int species) const {
    return closed[chamber] && (only_kept < 0 || species == only_kept);
  }

  std::vector<std::vector<double>> initial;  ///< each species' contents
  int only_kept = -1;                        ///< a shock's ends let the other species through
};

/// Where the steady iteration starts, at this rank's points: the mean of the boundaries' states,
/// stratified by any force. With no boundary to go by, it is the Maxwellian that has the initial
/// totals, and for a shock a smooth step.
MomentField first_guess(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                        const Boundaries& boundaries, const Chambers& chambers);

}  // namespace rarefy
