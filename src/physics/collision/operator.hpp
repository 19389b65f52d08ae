#pragma once

#include "physics/collision/model.hpp"

namespace rarefy {

/// The collision operator of one monatomic gas. Q conserves mass, momentum and energy to rounding,
/// and vanishes on the discrete Maxwellian.
class CollisionOperator final : public CollisionModel {
 public:
  /// The grid must outlive the operator.
  CollisionOperator(const VelocityGrid& grid, const Gas& gas, const CollisionPlan& plan);

  [[nodiscard]] const RelaxationRates& rates() const { return rates_; }

  [[nodiscard]] const RelaxationRates& like_rates(int /*species*/) const override { return rates_; }
  [[nodiscard]] double stress_rate(const Parcel& state) const override {
    return rates_.stress_rate(state);
  }
  [[nodiscard]] CollisionRecords make_records(int points) const override;
  [[nodiscard]] std::vector<double> signals(const Distribution& f, double horizon) override;
  void evaluate(const Distribution& f, const CollisionRecords& records, const ErrorBudget& budget,
                const std::function<void(int, const PointRate&)>& use, ChosenRows rows) override;
  std::vector<RelaxationOutcome> relax(const Distribution& f, const CollisionRecords& records,
                                       const RelaxationStep& step) override;
  [[nodiscard]] PointEffort effort(std::span<const CollisionRecord> records) const override;
  [[nodiscard]] std::vector<PointEffort> foresee(const Distribution& f,
                                                 const CollisionRecords& records,
                                                 const ErrorBudget& budget) override;
  [[nodiscard]] CollisionCounts counts() const override;

 private:
  template <class Action>
  void for_each_point(const char* label, int count, const Action& action);

  const VelocityGrid& grid_;
  RelaxationRates rates_;
  SpectralEngine engine_;
  Workers<PointOperator> workers_;
};

}  // namespace rarefy
