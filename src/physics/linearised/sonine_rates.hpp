#pragma once

#include <Eigen/Core>
#include <vector>

#include "physics/linearised/disturbance.hpp"
#include "physics/settings/collision.hpp"

namespace rarefy {

/// The linearised operator commutes with rotations. So on Burnett's polynomials it is one small
/// matrix for each harmonic l: the coefficients y of g obey dy / dt = -matrix y.
struct SonineRates {
  /// A model operator takes no notice of the `degree`.
  SonineRates(const Disturbances& space, Operator model, int degree);

  /// The row or column of a component's Sonine polynomial n.
  [[nodiscard]] int place(int component, int n) const { return component * terms + n; }

  int terms = 0;
  std::vector<int> degrees;               ///< the highest of each component; -1 without collisions
  std::vector<Eigen::MatrixXd> matrices;  ///< by l
  Eigen::VectorXd frequencies;            ///< at which each node loses what those leave out
};

}  // namespace rarefy
