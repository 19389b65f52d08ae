#pragma once

#include <string>
#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "setup/plan/plan.hpp"

namespace rarefy {

/// How far the fields of a run have ranged, over all the states that it was shown.
class Spread {
 public:
  void see(const Plan& plan, const Fields& fields);

  Range density = none, temperature = none, pressure = none;
  std::array<Range, 3> velocity{none, none, none};
  double stress = 0, heat_flux = 0;  ///< the largest, the first less the pressure
  /// Of the gas that collides: the hottest, the coldest, and that whose molecules reach farthest
  /// each way along each axis.
  std::vector<Macro> extremes;

  /// The cooler and the hotter of two states that stand for the gas in which viscosity and
  /// conductivity make entropy; none if they make none.
  [[nodiscard]] std::vector<Macro> dissipating() const;
  /// The conductivity's share of that entropy.
  [[nodiscard]] double conducted_share() const { return conducted_ / (conducted_ + sheared_); }

 private:
  static constexpr Range none{unbounded, -unbounded};

  void add_entropy(const Gas& gas, const CellState& cell, const Macro& state, double volume);

  std::vector<std::pair<Macro, double>> sources_;  ///< of entropy
  double sheared_ = 0, conducted_ = 0;
};

/// What a run gave.
struct Outcome {
  Fields fields;
  Summary summary;
  History history;
  Spread spread;
};

/// The mean size of a column over the time of a run; 0 if there is no such column.
double mean_size(const History& history, const std::string& name);

/// Where fronts may be captured, replaces each load by its mean over the end of the run.
void average_loads(const Plan& plan, Outcome& outcome);

/// How much a cell's velocity and temperature count: 1, but less for the last traces of gas that
/// flows into a vacuum.
double presence(const Plan& plan, double density, double densest);

}  // namespace rarefy
