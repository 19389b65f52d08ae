#pragma once

#include <Eigen/Core>
#include <memory>
#include <vector>

#include "solvers/correction/moment_solver.hpp"

namespace rarefy {

/// The macroscopic correction. A sweep moves information by one free path, so in a thick domain
/// most of the error survives it. That error is nearly M x a polynomial, and obeys MomentEquations,
/// which agree with the sweep in cells of any thickness. Every call but add_trace() is collective,
/// and moments are this rank's.
class Correction {
 public:
  /// The arguments must outlive it. MomentEquations::possible() must hold.
  Correction(const Plan& plan, const Partition& partition, const Boundaries& boundaries,
             const MomentModel& model, const Chambers& chambers,
             const std::vector<CorrectionLevel>& levels);

  /// `inertia` is what an implicit stage adds to nu.
  void linearise(Moments moments, double inertia = 0, const Pulse& pulse = {});
  /// To be called when the ranks' subdomains have changed, with the moments of the last
  /// linearisation if there has been one.
  void lay_out(Moments moments);

  /// The correction to the `swept` moments, which a sweep made from `before`. `unmet` holds the
  /// flux moments of the inflow that the boundaries now call for, less that which the sweep had.
  /// It also restores the mass of each closed chamber.
  [[nodiscard]] MomentField solve(Moments before, Moments swept, Moments unmet);

  /// Adds to a boundary point's face distribution what a correction means there.
  void add_trace(int boundary, Moments correction, double* face) const;

 private:
  /// From a species' moments at a point to M x the basis.
  struct Shape {
    Macro state;
    MomentMatrix dual;
  };

  /// Of this rank's points, from their moments.
  void describe_points(Moments moments);
  /// Where a component's unknowns start, at one of this rank's points.
  [[nodiscard]] Eigen::Index start(int row, int component) const {
    return row * equations_.point_size() + component * equations_.size();
  }
  void set_source(int own_cell, Moments before, Moments swept, Moments unmet,
                  Eigen::VectorXd& values) const;
  /// How much of each species' filling each closed chamber needs, to restore its molecules.
  [[nodiscard]] Eigen::MatrixXd refills(Moments swept, const Eigen::VectorXd& values) const;

  const Discretisation& space_;
  const Partition& partition_;
  const PhaseSpace& phase_;
  const Chambers& chambers_;
  MomentEquations equations_;
  std::unique_ptr<MomentSolver> solver_;
  double inertia_ = 0;
  View<double**> scattering_;  ///< at each point, a matrix
  /// Of each cell, by point and then species; none unless it has a boundary.
  std::vector<std::vector<Shape>> shapes_;
  std::vector<Eigen::VectorXd> fillings_;  ///< of each species; none if no chamber is closed
};

}  // namespace rarefy
