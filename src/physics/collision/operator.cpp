#include "physics/collision/operator.hpp"

#include <algorithm>

#include "physics/collision/levels.hpp"
#include "physics/collision/trapezoid.hpp"

namespace rarefy {
namespace {

SpectralEngine engine_of(const VelocityGrid& grid, const Gas& gas, const CollisionPlan& plan) {
  if (plan.model != Operator::boltzmann) return {};
  SpectralSettings settings{.levels = {adaptive_levels.begin() + 1, adaptive_levels.end()},
                            .single = plan.precision == Precision::float32,
                            .fftw = plan.fftw,
                            .workers = worker_count()};
  if (plan.directions > 0) settings.levels = {plan.directions};
  if (plan.boxes.local) return {.local = std::make_unique<LocalBoxes>(grid, gas, plan, settings)};
  return {.global = make_spectral_operator(grid, gas_kernel(gas, grid, plan.terms), settings)};
}

PointMemory memory_of(const CollisionRecords& records, int row) {
  return {records.points(row), records.cache.data() + row * records.cache.extent(1)};
}

}  // namespace

CollisionOperator::CollisionOperator(const VelocityGrid& grid, const Gas& gas,
                                     const CollisionPlan& plan)
    : grid_(grid),
      plan_(plan),
      rates_(gas, plan.model),
      engine_(engine_of(grid, gas, plan)),
      workers_([&](int index) {
        return PointOperator(grid, rates_, plan_, engine_, {.index = index});
      }) {}

CollisionRecords CollisionOperator::make_records(int points) const {
  return {points, engine_.exists() || plan_.model == Operator::es_bgk ? grid_.size() : 0};
}

/// With fewer points than threads, the directions are shared out instead.
template <class Action>
void CollisionOperator::for_each_point(const char* label, int count, const Action& action) {
  if (count >= static_cast<int>(workers_.all().size())) {
    workers_.for_each(label, count, action);
    return;
  }
  PointOperator& only = workers_.all().front();
  only.worker.spread = true;
  for (int row = 0; row < count; ++row) action(row, only);
  only.worker.spread = false;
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
                                 Share share) {
  const auto start = [&](int index) { return static_cast<int>(f.extent(0) * index / share.count); };
  const int first = start(share.index), count = start(share.index + 1) - first;
  for_each_point("collision::evaluate", count, [&](int index, PointOperator& point) {
    const int row = first + index;
    if (!point.split(&f(row, 0))) {
      use(row, {});
      return;
    }
    CollisionRecord& record = records.points(row);
    PointBudget own{.weight = point.weight(budget.horizon),
                    .largest = budget.largest,
                    .slack = budget.slack,
                    .keep_box = budget.levels == LevelChoice::keep};
    if (budget.levels != LevelChoice::keep) {
      const int lowest = budget.levels == LevelChoice::raise ? record.level : 0;
      record.level = std::max(lowest, point.affordable_level(own, record));
    }
    own.check = record.level >= budget.check_from;
    point.evaluate(point.g.data(), own, memory_of(records, row));
    const bool modelled = engine_.exists() && record.level == 0;
    if (modelled) ++point.skipped;
    use(row, {.maxwellian = &point.equilibrium,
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

int CollisionOperator::modes(const CollisionRecord& record) const {
  if (record.level == 0) return 0;
  if (engine_.local) return record.box.modes;
  return std::max({grid_[0].shape.modes, grid_[1].shape.modes, grid_[2].shape.modes});
}

CollisionCounts CollisionOperator::counts() const {
  CollisionCounts total{.transforms = engine_.local    ? engine_.local->transforms()
                                      : engine_.global ? engine_.global->transforms()
                                                       : 0};
  for (const PointOperator& point : workers_.all()) {
    total.evaluations += point.evaluations;
    total.skipped += point.skipped;
  }
  return total;
}

}  // namespace rarefy
