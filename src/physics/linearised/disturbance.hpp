#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "physics/phase/phase_space.hpp"
#include "physics/settings/condition.hpp"

namespace rarefy {

/// Small disturbances g of gas at rest, node by node and component after component.
///
/// A species has f = M (1 + g). If it rotates with d degrees of freedom, its second g is sqrt(d /
/// 2) times the relative change of the rotational temperature at that velocity. Where g is odd in
/// one component of the velocity, only the nodes on one side are kept, as where it is even.
class Disturbances {
 public:
  /// The phase space must outlive it. It is not mirrored along the odd axis.
  Disturbances(const PhaseSpace& phase, const GasState& rest, std::optional<int> odd_axis);

  [[nodiscard]] const PhaseSpace& phase() const { return phase_; }
  [[nodiscard]] const GasState& rest() const { return rest_; }
  [[nodiscard]] int components() const { return phase_.components(); }
  /// The nodes that are kept, of a component; and their number, in one and in all.
  [[nodiscard]] const VelocityGrid& grid(int component) const {
    return grids_[phase_.species_of(component)];
  }
  [[nodiscard]] Eigen::Index nodes() const { return grids_[0].size(); }
  [[nodiscard]] Eigen::Index size() const { return nodes() * components(); }
  [[nodiscard]] bool is_rotation(int component) const {
    return phase_.owner(component).first != component;
  }
  /// Of the component's species.
  [[nodiscard]] double density(int component) const {
    return rest_.number_density * rest_.composition[phase_.species_of(component)];
  }
  [[nodiscard]] double thermal_speed(int component) const {
    return phase_.gas()[phase_.species_of(component)].thermal_speed(rest_.temperature);
  }
  /// sqrt(d / 2)
  [[nodiscard]] double rotation_unit(int component) const;

  /// Each node's share of a Maxwellian's molecules. It is the same for every component.
  [[nodiscard]] const Eigen::VectorXd& weights() const { return weights_; }
  /// Whether g may hold a polynomial with these degrees along the axes.
  [[nodiscard]] bool admits(const Exponents& degrees) const;
  /// Whether it may hold a uniform change of the density.
  [[nodiscard]] bool holds_mass() const { return !odd_axis_; }
  /// Each node's velocity along a direction.
  [[nodiscard]] Eigen::VectorXd speeds(const Vector& direction) const;
  /// The g of a Maxwellian with this velocity and this relative change of the temperature, at the
  /// same density.
  [[nodiscard]] Eigen::VectorXd maxwellian(const Vector& velocity, double heating) const;

  /// The gas at rest, as a row of the phase space; and its moments.
  [[nodiscard]] const std::vector<double>& rest_row() const { return rest_row_; }
  [[nodiscard]] PointMoments rest_moments() const;
  /// Adds a multiple of what g changes in a row; and the inverse of that.
  void add_to_row(double scale, const double* g, double* row) const;
  void take_from_row(const double* change, double* g) const;

  /// Those of the basis's active moments that g can change, as places among the active ones.
  [[nodiscard]] const std::vector<int>& changed() const { return changed_; }
  /// From a component's g to its part in those moments; and from all parts to the moments.
  [[nodiscard]] Eigen::MatrixXd moment_rows(int component) const;
  void combine(const double* parts, MomentVector* moments) const;

 private:
  [[nodiscard]] double spin() const;

  const PhaseSpace& phase_;
  GasState rest_;
  std::optional<int> odd_axis_;
  std::vector<VelocityGrid> grids_;
  Eigen::VectorXd weights_;
  std::vector<double> rest_row_;
  /// For each node of the phase space: the one that is kept for it, and the sign of g there.
  std::vector<int> kept_;
  std::vector<double> signs_;
  std::vector<int> changed_;
};

}  // namespace rarefy
