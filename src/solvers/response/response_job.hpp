#pragma once

#include <Eigen/Core>

#include "physics/linearised/linear_operator.hpp"
#include "setup/plan/plan.hpp"

// What a sweep of the linearised equation takes and gives. Each matrix has a column for the real
// part at each point, and then one for the imaginary.

namespace rarefy {

struct ResponseJob {
  /// S is the operator's `give` times the gains, plus the shapes times their strengths.
  const Eigen::MatrixXd &gains, &shapes, &strengths;
  /// A column for each boundary point. Its entering half is read, and its leaving half written.
  Eigen::MatrixXd& faces;
  bool with_moments = false;
};

struct SweptModes {
  Eigen::MatrixXd modes;
  Eigen::MatrixXd moments;  ///< as Disturbances::combine() takes them
};

/// From a component's g to its modes, and then to its moments.
inline Eigen::MatrixXd result_rows(const Disturbances& gas, const LinearOperator& collisions,
                                   int component) {
  const Eigen::MatrixXd &modes = collisions[component].take, moments = gas.moment_rows(component);
  Eigen::MatrixXd both(modes.rows() + moments.rows(), gas.nodes());
  both.topRows(modes.rows()) = modes;
  both.bottomRows(moments.rows()) = moments;
  return both;
}

}  // namespace rarefy
