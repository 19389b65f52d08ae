#pragma once

#include <vector>

#include "solvers/correction/moment_solver.hpp"
#include "solvers/correction/moment_system.hpp"
#include "solvers/correction/smoother.hpp"

namespace rarefy {

/// MomentEquations on the whole mesh, by a block LU, and the filter that follows it.
template <class Scalar>
class FactoredEquations {
 public:
  /// The equations must outlive it. `kept` is as MomentSystem takes it.
  FactoredEquations(const MomentEquations& equations, const DirectSettings& settings,
                    std::vector<int> kept = {});

  /// `inertia` is added to nu. For an oscillation it is i omega.
  void factorise(Moments moments, Scalar inertia, const Pulse& pulse);
  /// Replaces a source by the answer, less any detail finer than a free path.
  void solve(Eigen::VectorX<Scalar>& values) const;

 private:
  const MomentEquations& equations_;
  double leak_;
  MomentSystem<Scalar> matrix_;
  std::vector<Smoother> smoothers_;  ///< of each species
};

}  // namespace rarefy
