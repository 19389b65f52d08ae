#pragma once

#include <Eigen/Core>
#include <vector>

#include "solvers/response/response_job.hpp"
#include "solvers/sweep/uniform_boxes.hpp"

namespace rarefy {

/// The sweep of a flat gap at a high frequency, on complex speeds.
///
/// Molecules that have flown a distance x carry exp(-i omega x / v), which no few real nodes can
/// integrate over v. All else in those integrals is analytic, so each half of the axis may be
/// turned into the complex plane, where that factor decays. Sources and what enters at a wall are
/// continued there as polynomials in the speed, and what leaves is projected back on the same ones.
class TurnedSweeper {
 public:
  /// The arguments must outlive it.
  TurnedSweeper(const Discretisation& space, const Disturbances& gas,
                const LinearOperator& collisions, const LinearPlan& plan);

  /// Every rank repeats it.
  [[nodiscard]] SweptModes solve(const ResponseJob& job) const;

 private:
  /// The nodes of one component that fly one way. Those of one speed lie together.
  struct Half {
    int component = 0;
    double sign = 1;
    std::vector<Eigen::Index> nodes;  ///< the real ones, among those of all components
    /// From values at the real speeds to those at the turned ones, and back.
    Eigen::MatrixXcd to_ray, from_ray;
    // At the turned nodes. The equation is divided by the turn, which leaves its speeds real.
    Eigen::MatrixXcd give, take;  ///< the second has the modes, and then the moments
    Eigen::VectorXcd losses;
    Eigen::VectorXd speeds;
  };

  [[nodiscard]] Half make_half(int component, double sign, const LinearPlan& plan) const;
  /// Replaces the sources at the points, and what enters at the boundary points, by g.
  void carry(const Half& half, Eigen::MatrixXcd& values) const;
  /// Writes what leaves in the job's faces, and returns the half's part in the result.
  [[nodiscard]] Eigen::MatrixXcd sweep(const Half& half, const ResponseJob& job) const;

  const Discretisation& space_;
  const Disturbances& gas_;
  const LinearOperator& collisions_;
  int axis_;
  UniformBoxes boxes_;
  std::vector<Half> halves_;
};

}  // namespace rarefy
