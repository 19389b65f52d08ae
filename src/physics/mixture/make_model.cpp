#include "physics/mixture/make_model.hpp"

#include <algorithm>

#include "physics/collision/operator.hpp"
#include "physics/mixture/mixture_step.hpp"

namespace rarefy {
namespace {

/// Conserves each species' mass, and the whole's momentum and energy, to rounding. It vanishes on a
/// common Maxwellian.
class MixtureOperator final : public CollisionModel {
 public:
  MixtureOperator(const PhaseSpace& phase, const CollisionPlan& plan)
      : CollisionModel(plan),
        phase_(phase),
        engine_(phase, plan),
        workers_([&](int index) { return MixturePoint(engine_, {.index = index}); }) {}

  [[nodiscard]] const RelaxationRates& like_rates(int species) const override {
    return engine_.like_rates[species];
  }

  [[nodiscard]] double stress_rate(const Parcel& state) const override {
    if (model() == Operator::none) return 0;
    const Mixture& gas = phase_.gas();
    Composition x = state.composition;
    for (double& share : x) share = std::max(share, 0.0);
    const double temperature = gas.temperature_of(state.theta);
    return state.density * gas.boltzmann() * temperature / gas.rough_viscosity(temperature, x);
  }

  [[nodiscard]] CollisionRecords make_records(int points) const override {
    return {points, model() == Operator::boltzmann ? mixture_cache_size(phase_) : 0,
            phase_.species() + 1};
  }

  [[nodiscard]] std::vector<double> signals(const Distribution& f, double horizon) override {
    std::vector<double> found(f.extent(0));
    for_each_point("mixture::signals", f.extent_int(0), [&](int row, MixturePoint& point) {
      if (point.split(&f(row, 0))) found[row] = point.weight(horizon) * point.deviation;
    });
    return found;
  }

  void evaluate(const Distribution& f, const CollisionRecords& records, const ErrorBudget& budget,
                const std::function<void(int, const PointRate&)>& use, ChosenRows rows) override {
    const int count = rows ? static_cast<int>(rows->size()) : f.extent_int(0);
    for_each_point("mixture::evaluate", count, [&](int index, MixturePoint& point) {
      const int row = rows ? (*rows)[index] : index;
      if (!point.split(&f(row, 0))) return use(row, {});
      const MixtureMemory memory = memory_of(records, row);
      const PointBudget own = budget.for_point(point.weight(budget.horizon));
      budget.choose_level(point.affordable_level(own, memory.whole()), memory.whole());
      if (model() == Operator::none) {
        std::ranges::fill(point.q, 0.0);
      } else {
        point.evaluate(&f(row, 0), own, budget, memory);
      }
      use(row, rate_of(point, &f(row, 0)));
    });
  }

  std::vector<RelaxationOutcome> relax(const Distribution& f, const CollisionRecords& records,
                                       const RelaxationStep& step) override {
    std::vector<RelaxationOutcome> outcomes(f.extent(0));
    for_each_point("mixture::relax", f.extent_int(0), [&](int row, MixturePoint& point) {
      outcomes[row] = mixture_step(point, step, row, &f(row, 0), memory_of(records, row));
    });
    return outcomes;
  }

  [[nodiscard]] PointEffort effort(std::span<const CollisionRecord> records) const override {
    PointEffort most;
    for (int s = 0; s < phase_.species() && records.back().level > 0; ++s) {
      most.directions = std::max(most.directions, records[s].level);
      most.modes = std::max(most.modes, engine_.like[s].modes(phase_[s].grid, records[s]));
    }
    return most;
  }

  [[nodiscard]] CollisionCounts counts() const override {
    CollisionCounts total;
    for (const SpectralEngine& like : engine_.like) total.transforms += like.transforms();
    for (const MixturePoint& point : workers_.all()) {
      total.evaluations += point.evaluations;
      total.skipped += point.skipped;
    }
    return total;
  }

 private:
  static MixtureMemory memory_of(const CollisionRecords& records, int row) {
    return {records.of(row), records.cache.data() + row * records.cache.extent(1)};
  }

  /// There an h's deviation is from its own multiple of the Maxwellian.
  PointRate rate_of(MixturePoint& point, const double* f) const {
    PointRate rate{.g = point.g.data(), .q = point.q.data(), .scratch = point.spare[0].data()};
    for (int s = 0; s < phase_.species(); ++s) {
      const Equilibrium& maxwellian = point.frame[s].maxwellian;
      rate.maxwellians[s] = &maxwellian;
      if (!phase_[s].rotates()) continue;
      const std::ptrdiff_t offset = phase_.offset(phase_[s].first + 1);
      const double held = moments(phase_[s].grid, maxwellian.frame(), f + offset, 2)(0, 0, 0);
      maxwellian.add(-held, f + offset, point.g.data() + offset);
    }
    return rate;
  }

  template <class Action>
  void for_each_point(const char* label, int count, const Action& action) {
    for_each_point_or_direction(workers_, label, count, action,
                                [](MixturePoint& point, bool spread) {
                                  for (PointOperator& like : point.like)
                                    like.worker.spread = spread;
                                });
  }

  const PhaseSpace& phase_;
  MixtureEngine engine_;
  Workers<MixturePoint> workers_;
};

}  // namespace

std::unique_ptr<CollisionModel> make_collision_model(const PhaseSpace& phase,
                                                     const CollisionPlan& plan) {
  if (phase.gas().simple())
    return std::make_unique<CollisionOperator>(phase[0].grid, phase.gas()[0], plan);
  return std::make_unique<MixtureOperator>(phase, plan);
}

}  // namespace rarefy
