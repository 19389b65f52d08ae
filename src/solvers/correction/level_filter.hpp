#pragma once

#include <vector>

#include "solvers/correction/cell_links.hpp"
#include "solvers/correction/smoother.hpp"

namespace rarefy {

/// Smoother's filter on one level of a multigrid. Vectors hold this rank's cells, and calls are
/// collective.
class LevelFilter {
 public:
  /// For each species, a length in each cell of every rank.
  using Lengths = std::vector<std::vector<double>>;

  /// The coarsest level has no `links`, and every rank repeats it. The arguments must outlive it.
  LevelFilter(const MomentEquations& equations, const Subdomains& subdomains, CellLinks* links);

  void set_lengths(const Lengths& lengths);
  /// The coarsest level's filtered values.
  [[nodiscard]] Eigen::VectorXd exact(const Eigen::VectorXd& values) const;
  /// Any other's, from those of the next coarser level. `filtered` comes with the long waves right,
  /// so a few of Gauss and Seidel's passes add as much of the detail as the lengths allow.
  void relax(const Eigen::VectorXd& values, Eigen::VectorXd& filtered);

 private:
  void describe(int own, int species, const std::vector<double>& lengths) const;
  /// Sets what leaves a cell that has these values.
  void send(int own, const double* values) const;
  /// Where a species' unknowns start among a point's, and their number.
  [[nodiscard]] std::pair<Eigen::Index, Eigen::Index> rows_of(int species) const;

  const MomentEquations& equations_;
  const Discretisation& space_;
  const Subdomains& subdomains_;
  CellLinks* links_;
  std::vector<Smoother> smoothers_;  ///< of each species, on the coarsest level
  /// Of each own cell and species: the inverse of its own equations, and for each line end the flux
  /// that a unit jump drives.
  View<double***> inverses_, conductances_;
};

}  // namespace rarefy
