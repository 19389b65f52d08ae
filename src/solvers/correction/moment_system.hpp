#pragma once

#include <vector>

#include "base/linear/block_lu.hpp"
#include "solvers/correction/moment_equations.hpp"

namespace rarefy {

/// MomentEquations as one sparse matrix, with its factors.
///
/// Cells meet only through the fluxes across their faces. From degree 2 on those are fewer than a
/// cell's own unknowns. So beyond one dimension they are made unknowns too, the cells are
/// eliminated first, and only the faces fill in.
template <class Scalar>
class MomentSystem {
 public:
  /// The equations must outlive it. It has only those of each component's unknowns that are `kept`;
  /// with none named, all.
  explicit MomentSystem(const MomentEquations& equations, std::vector<int> kept = {});

  void clear() { matrix_.clear(); }
  /// Adds all that depends on one cell's unknowns, and a shift of their diagonal. Threads may add
  /// other cells meanwhile.
  void add(int index, const MomentEquations::Cell& cell, Scalar shift = 0);

  void factorise(const Pulse& pulse) { matrix_.factorise(pulse); }
  void solve(Eigen::VectorX<Scalar>& values) const;

 private:
  [[nodiscard]] BasicBlockLu<Scalar> make_matrix(std::vector<std::vector<int>> graph);
  /// Gives the next cell's equations what leaves by a line's end.
  void pass_on(const Discretisation::LineEnd& end, int component,
               const MomentEquations::Cell& cell);

  const MomentEquations& equations_;
  const Discretisation& space_;
  std::vector<int> kept_;
  Eigen::Index size_, all_;  ///< the unknowns of a component, and of a point
  /// The block of the face on each side of each cell; empty if faces have none.
  std::vector<std::array<int, 6>> faces_;
  BasicBlockLu<Scalar> matrix_;
};

}  // namespace rarefy
