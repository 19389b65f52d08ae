#pragma once

#include <vector>

#include "physics/collision/relaxation.hpp"
#include "setup/plan/plan.hpp"
#include "space/partition/partition.hpp"

namespace rarefy {

/// Chooses the Strang solver's steps from the gas as it is.
///
/// The trapezoidal step's error goes as (h^2) d, where h is the step in collision times and d the
/// deviation from equilibrium. Gas that is at rest, or dense and smooth, therefore sets no limit.
/// Nor can a cell gain from a step shorter than the flight across it.
class StepControl {
 public:
  /// The arguments must outlive the object.
  StepControl(const Plan& plan, const Mesh& mesh, const VelocityGrid& grid);

  /// The longest that the next step may be.
  [[nodiscard]] double allowed() const { return allowed_; }

  /// Collective. Takes in what a step of `dt` found in this rank's cells.
  void observe(const Partition& partition, const std::vector<RelaxationOutcome>& outcomes,
               double dt);

  /// Warns if steps that the case fixed were too long for its gas.
  [[nodiscard]] std::vector<std::string> warnings() const;

  void save(ArchiveWriter& archive) const;
  void load(ArchiveReader& archive);

 private:
  [[nodiscard]] double shortest_useful(int cell, double speed, double control) const;

  const Plan& plan_;
  const Mesh& mesh_;
  const VelocityGrid& grid_;
  double allowed_;
  double peak_ = 0;       ///< the largest deviation so far
  double overreach_ = 0;  ///< the longest step so far, over one that would have kept the accuracy
};

}  // namespace rarefy
