#pragma once

#include <vector>

#include "io/result/fields.hpp"
#include "io/result/summary.hpp"
#include "physics/boundary/boundary.hpp"
#include "physics/linearised/disturbance.hpp"
#include "setup/plan/plan.hpp"
#include "space/element/discretisation.hpp"
#include "space/partition/moment_field.hpp"

namespace rarefy {

/// What a real disturbance changes in the whole domain.
struct Amplitude {
  Amplitude() = default;
  /// Nothing.
  Amplitude(const Discretisation& space, const PhaseSpace& phase);

  void add(double share, const Amplitude& other);

  MomentField moments;           ///< at each point
  MomentField faces;             ///< at each boundary point, in the frame of its wall
  std::vector<double> arrivals;  ///< the flux of each species there
};

/// The usual fields and loads of the gas at rest, and their derivatives along an Amplitude. It
/// refers to all that it is given.
struct LinearResults {
  const Plan& plan;
  const Discretisation& space;
  const Disturbances& gas;
  const Boundaries& boundaries;

  [[nodiscard]] Fields fields_at_rest() const;
  [[nodiscard]] std::vector<CellState> field_changes(const Amplitude& change) const;
  /// With the plan's warnings, the mass and the loads.
  [[nodiscard]] Summary summary_at_rest() const;
  [[nodiscard]] std::vector<BoundaryFigures> load_changes(const Amplitude& change) const;

  /// The moments of the gas at rest, plus a multiple of a change of them.
  [[nodiscard]] MomentField disturbed(double share, Moments change) const;
  /// The largest change of a moment in the drawn domain, over its usual size.
  [[nodiscard]] double peak(const Amplitude& change) const;
};

/// That of a linear problem, from the error after each iteration.
History error_history(const std::vector<double>& errors);

}  // namespace rarefy
