#pragma once

#include <Eigen/Core>
#include <vector>

#include "base/parallel/exchange.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/element/discretisation.hpp"
#include "space/partition/moment_field.hpp"
#include "space/partition/slabs.hpp"

namespace rarefy {

/// Between a discretisation and a coarser one, whose polynomials it holds: the same cells at a
/// lower degree, or boxes with fewer edges. Ranks may share the two in different ways.
class Transfer {
 public:
  /// Each point has `size` numbers. The arguments must outlive it.
  Transfer(const Discretisation& fine, const Slabs& fine_slabs, const Discretisation& coarse,
           const Slabs& coarse_slabs, Eigen::Index size);

  // Collective. Vectors hold this rank's cells.

  /// The projection, which keeps every integral.
  Eigen::VectorXd to_coarse(const Eigen::VectorXd& values);
  /// The same polynomials.
  Eigen::VectorXd to_fine(const Eigen::VectorXd& values);

  /// The projection of the moments at every point, flattened where it would overshoot.
  [[nodiscard]] MomentField to_coarse(const PhaseSpace& phase, Moments moments) const;
  /// For every coarse cell, the least of these values of every fine one.
  [[nodiscard]] std::vector<double> least(const std::vector<double>& values) const;

 private:
  /// Other cells' values, brought to this rank.
  struct Delivery {
    Exchange exchange;
    std::vector<std::size_t> places;  ///< by cell, where its values arrive
    std::vector<double> values;
  };

  /// A coarse cell's values from those at values_of(child).
  template <class ValuesOf>
  void project(int cell, Eigen::Index size, const ValuesOf& values_of, double* result) const;

  const Discretisation &fine_, &coarse_;
  const Slabs &fine_slabs_, &coarse_slabs_;
  Eigen::Index size_;
  std::vector<int> parents_;
  std::vector<std::vector<int>> children_;
  View<double**> weights_;  ///< at each fine point, of its parent's points
  Delivery of_children_, of_parents_;
};

}  // namespace rarefy
