#pragma once

#include <Eigen/Core>
#include <vector>

#include "base/parallel/exchange.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/element/discretisation.hpp"
#include "space/partition/moment_field.hpp"
#include "space/partition/subdomains.hpp"

namespace rarefy {

/// Between a discretisation and a coarser one, whose polynomials it holds: the same cells at a
/// lower degree, or boxes with fewer edges. Ranks may share the two in different ways.
class Transfer {
 public:
  /// Each point has `size` numbers. The arguments must outlive it.
  Transfer(const Discretisation& fine, const Subdomains& fine_subdomains,
           const Discretisation& coarse, const Subdomains& coarse_subdomains, Eigen::Index size);

  // Collective. Vectors hold this rank's cells.

  /// The projection, which keeps every integral.
  Eigen::VectorXd to_coarse(const Eigen::VectorXd& values);
  /// The same polynomials.
  Eigen::VectorXd to_fine(const Eigen::VectorXd& values);
  /// The projection of moments, flattened where it would overshoot.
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

  void set_weights();
  /// Of `length` numbers for each cell, to the ranks in takers_of(cell).
  template <class TakersOf>
  [[nodiscard]] static Delivery deliver(int cells, const Subdomains& subdomains, std::size_t length,
                                        const TakersOf& takers_of);
  [[nodiscard]] Delivery deliver_children(Eigen::Index size) const;
  [[nodiscard]] const double* weights_at(int point) const {
    const int points = fine_.element.points();
    return &weights_(weighed_[point / points] * points + point % points, 0);
  }

  /// A coarse cell's values from those at values_of(child).
  template <class ValuesOf>
  void project(int cell, Eigen::Index size, const ValuesOf& values_of, double* result) const;

  const Discretisation &fine_, &coarse_;
  const Subdomains &fine_subdomains_, &coarse_subdomains_;
  Eigen::Index size_;
  std::vector<int> parents_;
  std::vector<std::vector<int>> children_;
  std::vector<int> weighed_;  ///< numbers the fine cells that this rank meets
  View<double**> weights_;    ///< at each point of those, of its parent's points
  Delivery of_children_, of_parents_;
};

}  // namespace rarefy
