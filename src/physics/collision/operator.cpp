#include "physics/collision/operator.hpp"

#include <algorithm>

#include "physics/collision/levels.hpp"
#include "physics/collision/trapezoid.hpp"

namespace rarefy {
namespace {

PointMemory memory_of(const CollisionRecords& records, int row) {
  return {records.points(row), records.cache.data() + row * records.cache.extent(1)};
}

}  // namespace

CollisionOperator::CollisionOperator(const VelocityGrid& grid, const Gas& gas,
                                     const CollisionPlan& plan)
    : CollisionModel(plan),
      grid_(grid),
      rates_(gas, plan.model),
      engine_(make_spectral_engine(grid, gas, plan)),
      workers_([&](int index) {
        return PointOperator(grid, rates_, plan_, engine_, {.index = index});
      }) {}

CollisionRecords CollisionOperator::make_records(int points) const {
  return {points, engine_.exists() || plan_.model == Operator::es_bgk ? grid_.size() : 0};
}

template <class Action>
void CollisionOperator::for_each_point(const char* label, int count, const Action& action) {
  for_each_point_or_direction(
      workers_, label, count, action,
      [](PointOperator& point, bool spread) { point.worker.spread = spread; });
}

std::vector<double> CollisionOperator::signals(const Distribution& f, double horizon) {
  std::vector<double> found(f.extent(0));
  for_each_point("collision::signals", f.extent_int(0), [&](int row, PointOperator& point) {
    if (point.split(&f(row, 0))) found[row] = point.weight(horizon) * point.deviation;
  });
  return found;
}

void CollisionOperator::evaluate(const Distribution& f, const CollisionRecords& records,
                                 const ErrorBudget& budget,
                                 const std::function<void(int, const PointRate&)>& use,
                                 ChosenRows rows) {
  const int count = rows ? static_cast<int>(rows->size()) : f.extent_int(0);
  for_each_point("collision::evaluate", count, [&](int index, PointOperator& point) {
    const int row = rows ? (*rows)[index] : index;
    if (!point.split(&f(row, 0))) {
      use(row, {});
      return;
    }
    CollisionRecord& record = records.points(row);
    PointBudget own = budget.for_point(point.weight(budget.horizon));
    budget.choose_level(point.affordable_level(own, record), record);
    own.check = record.level >= budget.check_from;
    point.evaluate(point.g.data(), own, memory_of(records, row));
    const bool modelled = engine_.exists() && record.level == 0;
    if (modelled) ++point.skipped;
    use(row, {.maxwellians = {&point.equilibrium},
              .g = point.g.data(),
              .q = point.q.data(),
              .scratch = point.spare[0].data(),
              .modelled = modelled});
  });
}

std::vector<RelaxationOutcome> CollisionOperator::relax(const Distribution& f,
                                                        const CollisionRecords& records,
                                                        const RelaxationStep& step) {
  std::vector<RelaxationOutcome> outcomes(f.extent(0));
  for_each_point("collision::relax", f.extent_int(0), [&](int row, PointOperator& point) {
    outcomes[row] = step.splitting == Splitting::trapezoidal
                        ? trapezoid_step(point, step, row, &f(row, 0), memory_of(records, row))
                        : exponential_step(point, step, row, &f(row, 0), memory_of(records, row));
  });
  return outcomes;
}

PointEffort CollisionOperator::effort(std::span<const CollisionRecord> records) const {
  return {.directions = records[0].level, .modes = engine_.modes(grid_, records[0])};
}

std::vector<PointEffort> CollisionOperator::foresee(const Distribution& f,
                                                    const CollisionRecords& records,
                                                    const ErrorBudget& budget) {
  std::vector<PointEffort> efforts(f.extent(0));
  workers_.for_each("collision::foresee", f.extent_int(0), [&](int row, PointOperator& point) {
    CollisionRecord record = records.points(row);
    if (record.level == 0 && budget.levels != LevelChoice::keep && engine_.exists() &&
        point.split(&f(row, 0))) {
      const PointBudget own = budget.for_point(point.weight(budget.horizon));
      record.level = point.affordable_level(own, record);
      if (engine_.local && record.level > 0) point.choose_box(point.g.data(), own, record.box);
    }
    efforts[row] = effort({&record, 1});
  });
  return efforts;
}

CollisionCounts CollisionOperator::counts() const {
  CollisionCounts total{.transforms = engine_.transforms()};
  for (const PointOperator& point : workers_.all()) {
    total.evaluations += point.evaluations;
    total.skipped += point.skipped;
  }
  return total;
}

}  // namespace rarefy
