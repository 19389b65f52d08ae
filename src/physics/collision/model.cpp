#include "physics/collision/model.hpp"

namespace rarefy {

std::vector<PointEffort> CollisionModel::usual_efforts(const CollisionRecords& records,
                                                       const ErrorBudget& budget) const {
  constexpr PointEffort usual{.directions = 6, .modes = 24};
  const bool may_rise = model() == Operator::boltzmann && budget.levels != LevelChoice::keep;
  std::vector<PointEffort> efforts(records.points.size() / records.each);
  for (std::size_t row = 0; row < efforts.size(); ++row) {
    efforts[row] = effort(records.of(row));
    if (efforts[row].directions == 0 && may_rise) efforts[row] = usual;
  }
  return efforts;
}

}  // namespace rarefy
