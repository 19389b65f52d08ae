#pragma once

#include <Eigen/Core>
#include <vector>

#include "physics/linearised/disturbance.hpp"
#include "physics/settings/collision.hpp"

namespace rarefy {

/// The collision operator about gas at rest: the loss term on the nodes, where a wall's jump lives,
/// and a gain of low rank,
///   L g = -nu g + give scattering take g.
/// `take g` are the *modes* of g: its products, weighted by nu M, with the polynomials up to a
/// degree that are orthonormal under that weight. Between two of those L is the true operator. So
/// it conserves exactly, never makes entropy fall, and is symmetric.
class LinearOperator {
 public:
  /// One component's.
  struct Block {
    Eigen::Index first = 0;  ///< among the modes
    Eigen::MatrixXd take, give;
  };

  LinearOperator(const Disturbances& space, Operator model, int degree);

  [[nodiscard]] Eigen::Index modes() const { return scattering_.rows(); }
  [[nodiscard]] const Block& operator[](int component) const { return blocks_[component]; }
  [[nodiscard]] const Eigen::VectorXd& frequencies() const { return frequencies_; }
  [[nodiscard]] const Eigen::MatrixXd& scattering() const { return scattering_; }
  /// The modes of each column; and the gain from each column of modes.
  [[nodiscard]] Eigen::MatrixXd modes_of(const Eigen::MatrixXd& g) const;
  [[nodiscard]] Eigen::MatrixXd gain_of(const Eigen::MatrixXd& modes) const;

 private:
  std::vector<Block> blocks_;
  Eigen::VectorXd frequencies_;
  Eigen::MatrixXd scattering_;
};

}  // namespace rarefy
