#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "base/parallel/workers.hpp"
#include "physics/collision/point_operator.hpp"
#include "physics/collision/relaxation.hpp"
#include "physics/phase/parcel.hpp"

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
  Refinement refinement = Refinement::evaluate;

  [[nodiscard]] PointBudget for_point(double weight) const {
    return {.weight = weight,
            .largest = largest,
            .slack = slack,
            .keep_box = levels == LevelChoice::keep,
            .refinement = refinement};
  }
  /// Sets a record's level, given that which the point can afford.
  void choose_level(int affordable, CollisionRecord& record) const {
    if (levels == LevelChoice::keep) return;
    record.level = levels == LevelChoice::raise ? std::max(record.level, affordable) : affordable;
  }
};

/// Some rows, in the order in which to take them; or else all.
using ChosenRows = std::optional<std::span<const int>>;

/// Q at one point, where f = M + g. The rows are valid, and the caller's to change, during a call.
struct PointRate {
  /// Each species' M. They are null if a grid holds none, and there is then no Q.
  std::array<const Equilibrium*, max_species> maxwellians{};
  const double* g = nullptr;
  double* q = nullptr;
  double* scratch = nullptr;
  bool modelled = false;  ///< Shakhov's model stood in for the Boltzmann operator of one gas

  [[nodiscard]] bool exists() const { return q != nullptr; }
};

struct CollisionCounts {
  std::int64_t evaluations = 0;
  std::int64_t skipped = 0;  ///< points that needed no evaluation
  std::int64_t transforms = 0;
};

/// The level M, and the N of the box, that a point's Q last took; 0 if it needed none.
struct PointEffort {
  int directions = 0, modes = 0;
};

/// The case's collision operator, on every row of f at once.
class CollisionModel {
 public:
  explicit CollisionModel(const CollisionPlan& plan) : plan_(plan) {}
  CollisionModel(const CollisionModel&) = delete;
  CollisionModel& operator=(const CollisionModel&) = delete;
  virtual ~CollisionModel() = default;

  [[nodiscard]] const CollisionPlan& plan() const { return plan_; }
  [[nodiscard]] Operator model() const { return plan_.model; }
  [[nodiscard]] bool adaptive() const {
    return model() == Operator::boltzmann && plan_.directions == 0;
  }
  /// Those of a species by itself.
  [[nodiscard]] virtual const RelaxationRates& like_rates(int species) const = 0;
  /// p / viscosity; in a mixture, roughly.
  [[nodiscard]] virtual double stress_rate(const Parcel& state) const = 0;

  /// Fresh records for this many points.
  [[nodiscard]] virtual CollisionRecords make_records(int points) const = 0;
  /// Each row's signal.
  [[nodiscard]] virtual std::vector<double> signals(const Distribution& f, double horizon) = 0;
  /// Evaluates Q on some rows, and hands each to use(row, rate) in the same thread.
  virtual void evaluate(const Distribution& f, const CollisionRecords& records,
                        const ErrorBudget& budget,
                        const std::function<void(int, const PointRate&)>& use, ChosenRows rows) = 0;
  /// Advances df/dt = Q(f, f) on each row.
  virtual std::vector<RelaxationOutcome> relax(const Distribution& f,
                                               const CollisionRecords& records,
                                               const RelaxationStep& step) = 0;

  /// From one point's records.
  [[nodiscard]] virtual PointEffort effort(std::span<const CollisionRecord> records) const = 0;
  /// What each point's next evaluation should take: the last one's effort, or else a usual one.
  [[nodiscard]] std::vector<PointEffort> usual_efforts(const CollisionRecords& records,
                                                       const ErrorBudget& budget) const;
  /// The same, but it may look at f where the records say nothing.
  [[nodiscard]] virtual std::vector<PointEffort> foresee(const Distribution& /*f*/,
                                                         const CollisionRecords& records,
                                                         const ErrorBudget& budget) {
    return usual_efforts(records, budget);
  }
  /// Of this rank, so far.
  [[nodiscard]] virtual CollisionCounts counts() const = 0;

 protected:
  /// With fewer points than threads, the directions are shared out instead: spread(point, true)
  /// tells the one worker so.
  template <class Point, class Action, class Spread>
  static void for_each_point_or_direction(Workers<Point>& workers, const char* label, int count,
                                          const Action& action, const Spread& spread) {
    if (count >= std::ssize(workers.all())) return workers.for_each(label, count, action);
    Point& only = workers.all().front();
    spread(only, true);
    for (int row = 0; row < count; ++row) action(row, only);
    spread(only, false);
  }

  CollisionPlan plan_;
};

}  // namespace rarefy
