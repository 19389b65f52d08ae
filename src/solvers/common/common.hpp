#pragma once

#include "physics/collision/operator.hpp"
#include "solvers/common/solver.hpp"
#include "solvers/diagnostics/domain.hpp"
#include "solvers/diagnostics/watch.hpp"

namespace rarefy {

/// What the two solvers have in common: f, the collision operator, and the books of the run.
class SolverBase : public Solver {
 public:
  SolverBase(const Case& planned, const Communicator& ranks);

  [[nodiscard]] bool broken() const override { return broken_; }
  [[nodiscard]] const History& history() const override { return history_; }
  std::vector<DistributionSample> distributions() override;

 protected:
  /// Collective. The level M at every point.
  [[nodiscard]] std::vector<double> levels() const;
  /// Collective. All of the summary but what depends on the solver.
  Summary base_summary(const std::vector<MomentVector>& moments,
                       const std::vector<MomentVector>& faces);
  /// Collective. Evens out the ranks by the directions that their cells have cost since the last
  /// call, on top of a `fixed_cost` a point, and moves the arrays to match.
  bool rebalance(double fixed_cost, std::initializer_list<Distribution*> arrays);
  /// Whether a steady run has used up `solve.max_iterations`.
  [[nodiscard]] bool out_of_steps() const;
  [[nodiscard]] SolverProgress steady_progress() const;

  void save_base(ArchiveWriter& archive);
  void load_base(ArchiveReader& archive);
  void load_rows(ArchiveReader& archive, const std::string& name, const Distribution& rows) const;

  Domain domain_;
  CollisionOperator collisions_;
  Watch watch_;
  Distribution f_, records_;
  History history_;
  std::int64_t steps_ = 0;
  double error_ = 1;  ///< steady runs: the estimate of what remains
  bool converged_ = false, broken_ = false;
  std::string failure_;

 private:
  /// Collective. Evaluations, skipped cells and transforms, since the very start.
  [[nodiscard]] std::array<double, 3> counts() const;

  std::array<double, 3> earlier_counts_{};
};

std::unique_ptr<Solver> make_strang_solver(const Case& planned, const Communicator& ranks);
std::unique_ptr<Solver> make_steady_solver(const Case& planned, const Communicator& ranks);

}  // namespace rarefy
