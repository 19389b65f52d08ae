#pragma once

#include <array>
#include <string>
#include <vector>

#include "physics/collision/operator.hpp"
#include "solvers/diagnostics/domain.hpp"

namespace rarefy {

/// Watches a run for signs that its grids do not suit it, and remembers the worst of each.
class Watch {
 public:
  enum Sign { hottest, overflow, coldest, negative, stiffness, gated, count };

  explicit Watch(const Domain& domain) : domain_(domain) {}

  /// Looks at this rank's points. `dt` is the splitting step, or 0.
  void look(const CollisionOperator& collisions, const Distribution& f,
            const std::vector<MomentVector>& moments, double dt);
  void note(Sign sign, double value) { worst_[sign] = std::max(worst_[sign], value); }

  /// Collective. The worst values on any rank.
  std::span<double> gather();
  /// Collective. Each warning names the key that cures it.
  std::vector<std::string> warnings();

 private:
  const Domain& domain_;
  std::array<double, count> worst_{};
};

}  // namespace rarefy
