#pragma once

#include <Eigen/Core>
#include <vector>

#include "physics/gas/mixture.hpp"
#include "physics/settings/condition.hpp"

namespace rarefy {

/// v0 = sqrt(2 k T / mean mass)
double likeliest_speed(const Mixture& gas, const GasState& state);

/// How a duct's gas answers at one state.
struct Mobility {
  GasState state;
  /// Each species' mean velocity over v0, under a unit of each of SectionFlows' drives.
  Eigen::MatrixXd velocities;
};

/// What holds each species back. With x its share of the molecules, u its velocity over v0, and w
/// that less the velocity `creep` x the temperature's drive,
///   -size (grad p_s) / p = x_s (wall_s w_s + Sum_t x_t mutual_st (w_s - w_t)).
/// Unlike the mobility, each of these stays finite and smooth as a species becomes a trace.
struct Friction {
  Eigen::VectorXd wall, creep;
  Eigen::MatrixXd mutual;
};

/// The friction at any state, from the mobilities at a few, by Hardy's multiquadrics.
class FrictionTable {
 public:
  /// Gas that is thinner than `thinnest` counts as that. `rarefaction` is delta at `usual`.
  FrictionTable(const Mixture& gas, const GasState& usual, double rarefaction, double thinnest);

  void add(const Mobility& mobility);
  [[nodiscard]] Friction at(const GasState& state) const;
  /// From the nearest state that it has. A factor of e in the density is 1.
  [[nodiscard]] double distance(const GasState& state) const;
  /// The state at which to solve, for this one.
  [[nodiscard]] GasState solvable(GasState state) const;

 private:
  /// Roughly delta.
  [[nodiscard]] double thickness(const GasState& state) const;
  [[nodiscard]] Eigen::VectorXd place(const GasState& state) const;
  /// Each place's multiquadric, and 1.
  [[nodiscard]] Eigen::VectorXd terms(const Eigen::VectorXd& place) const;

  Mixture gas_;
  double unit_ = 1, thinnest_;
  std::vector<Eigen::VectorXd> places_;
  Eigen::MatrixXd values_, coefficients_;  ///< a row for each place
};

}  // namespace rarefy
