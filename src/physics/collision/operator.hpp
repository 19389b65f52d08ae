#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <vector>

#include "base/parallel/workers.hpp"
#include "physics/collision/point_operator.hpp"
#include "physics/collision/relaxation.hpp"

namespace rarefy {

/// What an evaluation may do with the level M and the box in a point's record.
enum class LevelChoice { adapt, raise, keep };

/// How well a batch of points must be evaluated. A point's *signal* is |f - M| / n, times the share
/// of its molecules that collide within the horizon.
struct ErrorBudget {
  double horizon = std::numeric_limits<double>::infinity();  ///< over which errors in Q build up
  double largest = 0;                                        ///< the largest signal in the flow
  double slack = 0;  ///< the share of that signal that a stale Q(M, M) may cost
  LevelChoice levels = LevelChoice::adapt;
  /// Points at this level or above measure the error of their directions by doubling them.
  int check_from = std::numeric_limits<int>::max();
};

/// One of some equal parts of the rows.
struct Share {
  int index = 0, count = 1;
};

/// Q at one point, where f = M + g. The rows are valid, and the caller's to change, during a call.
struct PointRate {
  const Equilibrium* maxwellian = nullptr;  ///< null if the grid holds none; there is then no Q
  const double* g = nullptr;
  double* q = nullptr;
  double* scratch = nullptr;
  bool modelled = false;  ///< Shakhov's model stood in for the Boltzmann operator
};

struct CollisionCounts {
  std::int64_t evaluations = 0;
  std::int64_t skipped = 0;  ///< points that needed no evaluation
  std::int64_t transforms = 0;
};

/// The case's collision operator, on every row of f at once. Q conserves mass, momentum and energy
/// to rounding, and vanishes on the discrete Maxwellian.
class CollisionOperator {
 public:
  /// The grid must outlive the operator.
  CollisionOperator(const VelocityGrid& grid, const Gas& gas, const CollisionPlan& plan);
  CollisionOperator(const CollisionOperator&) = delete;
  CollisionOperator& operator=(const CollisionOperator&) = delete;

  [[nodiscard]] Operator model() const { return plan_.model; }
  [[nodiscard]] bool adaptive() const { return engine_.exists() && plan_.directions == 0; }
  [[nodiscard]] const RelaxationRates& rates() const { return rates_; }
  /// Fresh records for this many points.
  [[nodiscard]] CollisionRecords make_records(int points) const;

  /// Each row's signal.
  [[nodiscard]] std::vector<double> signals(const Distribution& f, double horizon);

  /// Evaluates Q on each row, and hands it to use(row, rate) in the same thread.
  void evaluate(const Distribution& f, const CollisionRecords& records, const ErrorBudget& budget,
                const std::function<void(int, const PointRate&)>& use, Share share = {});

  /// Advances df/dt = Q(f, f) on each row.
  std::vector<RelaxationOutcome> relax(const Distribution& f, const CollisionRecords& records,
                                       const RelaxationStep& step);

  /// The N of the box that a point's Q was last evaluated in; 0 if it needed none.
  [[nodiscard]] int modes(const CollisionRecord& record) const;

  /// Of this rank, so far.
  [[nodiscard]] CollisionCounts counts() const;

 private:
  template <class Action>
  void for_each_point(const char* label, int count, const Action& action);

  const VelocityGrid& grid_;
  CollisionPlan plan_;
  RelaxationRates rates_;
  SpectralEngine engine_;
  Workers<PointOperator> workers_;
};

}  // namespace rarefy
