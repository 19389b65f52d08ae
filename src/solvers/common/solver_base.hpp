#pragma once

#include <optional>

#include "physics/boundary/boundary.hpp"
#include "physics/collision/model.hpp"
#include "solvers/common/solver.hpp"
#include "solvers/diagnostics/grid_watch.hpp"
#include "solvers/diagnostics/probes.hpp"
#include "space/partition/sampled_rows.hpp"

namespace rarefy {

/// What the solvers have in common: a plan laid out in space and velocity, f, the collision
/// operator, and the books of the run.
class SolverBase : public Solver {
 public:
  /// It keeps f at every point, unless the plan's collisions are sampled: then at none, until
  /// keep_at() is called.
  SolverBase(const Plan& plan, const Communicator& ranks);

  [[nodiscard]] bool broken() const override { return broken_; }
  [[nodiscard]] const History& history() const override { return history_; }
  [[nodiscard]] History probes() const override { return probes_.table(); }
  std::vector<DistributionSample> distributions() override;
  [[nodiscard]] PhasePoints phase_points() const override;
  [[nodiscard]] std::vector<double> get_f() const override;
  [[nodiscard]] bool altered() const override { return altered_; }

 protected:
  /// The moments at this rank's points; and those of the face distribution
  /// at every boundary point and then at each point of the vessels' openings.
  struct Flow {
    Moments moments, faces;
  };

  [[nodiscard]] const Communicator& ranks() const { return partition_.ranks(); }

  /// Rows that are laid out as f's are.
  [[nodiscard]] SampledRows sampled(const Distribution& rows) const {
    return {samples_, partition_, rows};
  }
  /// Makes f and the records anew, at other samples.
  void keep_at(CellSamples samples);
  /// Collective. For `output.distributions`, from rows that have their points.
  [[nodiscard]] std::vector<DistributionSample> distributions_in(const SampledRows& f) const;

  /// Gives f these moments at this rank's points.
  void set_from(Moments own);
  /// Collective. For set_f: checks the values, and puts them in f. False if it had them already.
  bool replace_f(std::span<const double> f);
  /// Of this rank's rows of f, which must be at every point.
  [[nodiscard]] MomentField own_moments() const;
  /// Collective, from this rank's moments.
  [[nodiscard]] Fields fields_at(Moments own, double time) const;
  /// Collective. With no `arriving` molecules given, the incident fluxes are estimates.
  [[nodiscard]] std::vector<BoundaryFigures> loads(const Flow& flow,
                                                   std::span<const double> arriving = {}) const;
  /// Collective. As traced_arrivals() lays them out, and by default from it.
  [[nodiscard]] virtual std::vector<double> arrivals() const;
  /// Whether a march's step joins the history, which thins out as the steps add up.
  [[nodiscard]] bool history_due() const;
  /// Collective. `clock` is the time, or the iteration.
  void add_to_history(double clock, const Flow& flow);
  /// For the start, every step and a loaded state. It takes the moments of this rank's points or of
  /// all, and sends no message.
  void record_probes(double clock, Moments moments);
  /// Collective. All of the summary but what depends on the solver.
  Summary base_summary(const Flow& flow);

  /// Collective. Evens out the ranks by the directions that their cells have cost since the last
  /// call, on top of a `fixed_cost` a point. If it does, it moves f and the records to match, and
  /// returns the old subdomains.
  std::optional<Subdomains> rebalance(double fixed_cost);

  /// Whether a steady run has used up `solve.max_iterations`.
  [[nodiscard]] bool out_of_steps() const;
  [[nodiscard]] SolverProgress steady_progress() const;

  void save_base(ArchiveWriter& archive);
  void load_base(ArchiveReader& archive);
  void load_rows(ArchiveReader& archive, const std::string& name, const Distribution& rows) const;

  const Plan plan_;
  const PhaseSpace phase_;
  const Discretisation space_;
  Partition partition_;
  Boundaries boundaries_;
  std::unique_ptr<CollisionModel> collisions_;
  GridWatch watch_;
  CellSamples samples_;  ///< of f and the records
  Distribution f_;
  CollisionRecords records_;
  History history_;
  std::int64_t steps_ = 0;
  double error_ = 1;  ///< steady runs: the estimate of what remains
  bool converged_ = false, broken_ = false;
  std::string failure_;

 private:
  /// Collective. Since the very start.
  [[nodiscard]] CollisionCounts counts() const;

  CollisionCounts earlier_counts_;
  bool altered_ = false;
  Probes probes_{plan_, space_, partition_, phase_};
};

}  // namespace rarefy
