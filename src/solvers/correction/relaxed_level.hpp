#pragma once

#include <vector>

#include "solvers/correction/cell_links.hpp"

namespace rarefy {

/// This rank's share of MomentEquations, and Gauss and Seidel's iteration on them, a cell at a
/// time. Cells meet only through the flux moments that leave them, so only those pass between
/// ranks.
class RelaxedLevel {
 public:
  /// The arguments must outlive it.
  RelaxedLevel(const MomentEquations& equations, const Subdomains& subdomains);

  /// Returns the free paths in each of this rank's cells, as MomentEquations::Cell has them.
  std::vector<Composition> linearise(const MomentEquations::Base& base);

  // Collective. Vectors hold this rank's cells.

  /// Adds to x what some passes make of a residual, and leaves of that what remains.
  void relax(int passes, Eigen::VectorXd& x, Eigen::VectorXd& residual);
  /// Adds a change to x, and takes from the residual what that explains.
  void apply(const Eigen::VectorXd& change, Eigen::VectorXd& x, Eigen::VectorXd& residual);

  /// For each unknown: the weight of its residual's square.
  [[nodiscard]] Eigen::VectorXd weights() const;
  /// Others may use them between these calls.
  [[nodiscard]] CellLinks& links() { return links_; }

 private:
  void store(int own, const MomentEquations::Cell& cell);
  /// Sets what leaves a cell that has these values.
  template <class Real>
  void send(int own, const Real* values);

  const MomentEquations& equations_;
  const Discretisation& space_;
  const Subdomains& subdomains_;
  Eigen::Index size_, point_size_, cell_size_;
  int sides_;
  CellLinks links_;
  /// The pairs of a cell's points' components that its equations couple.
  std::vector<std::array<int, 2>> couplings_;
  // A row for each own cell, of matrices of `size_` rows, column by column.
  View<float**> inverses_, fluxes_;
  View<double**> matrices_;
};

}  // namespace rarefy
