#pragma once

#include <vector>

#include "solvers/steady/chambers.hpp"
#include "solvers/steady/moment_model.hpp"
#include "solvers/steady/moment_system.hpp"
#include "solvers/steady/smoother.hpp"

namespace rarefy {

/// The macroscopic correction. A sweep moves information by one free path, so in a thick domain
/// most of the error survives it. That error is nearly M x a polynomial, and obeys moment
/// equations: these are the sweep's own discrete equations, projected on the 14 moments and
/// linearised, so that the two agree in cells of any thickness. They are solved directly, on every
/// rank alike. docs/method.md states them.
class Correction {
 public:
  Correction(const Plan& plan, const Discretisation& space, const std::vector<Boundary>& boundaries,
             const MomentModel& model, const Chambers& chambers);

  /// False on a velocity grid too coarse to tell the 14 moments apart.
  static bool possible(const FlowScales& scales, const MomentModel& model);

  [[nodiscard]] double bytes() const { return matrix_.bytes(); }
  /// `inertia` is what an implicit stage adds to nu.
  void linearise(Moments moments, double inertia = 0, const Pulse& pulse = {});

  /// The correction to the `swept` moments, which a sweep made from `before`. `unmet` holds the
  /// flux moments of the inflow that the boundaries now call for, less that which the sweep had.
  /// It also restores the mass of each closed chamber.
  [[nodiscard]] MomentField solve(Moments before, Moments swept, Moments unmet) const;

  /// Adds to a boundary point's face distribution what a correction means there.
  void add_trace(int boundary, Moments correction, double* face) const;

 private:
  struct Point {
    Macro state;
    double path = 0;  ///< the thermal speed over nu
    MomentMatrix dual, scattering;
    /// From a change of the moments to that of the flux moments toward each side of each axis.
    std::array<MomentMatrix, 6> flux;
  };

  void describe_point(int point, const MomentVector& m, double inertia);
  /// Whether the point is in a chamber of mirrors, whose first guess is its steady state.
  [[nodiscard]] bool settled(int point) const;
  void add_transport(int cell, int axis, int side);
  void add_boundary(int boundary);
  [[nodiscard]] MomentMatrix reflection(int boundary) const;

  const Plan& plan_;
  const Discretisation& space_;
  const std::vector<Boundary>& boundaries_;
  const MomentBasis& basis_;
  const VelocityGrid& grid_;
  const MomentModel& model_;
  const Chambers& chambers_;
  Eigen::Index size_;  ///< the active moments
  double inertia_ = 0;
  MomentSystem matrix_;
  Smoother smoother_;
  std::vector<Point> points_;
  Eigen::VectorXd filling_;  ///< the response to adding mass to the closed chambers
};

/// The moments of |v_axis| f over some nodes. `scratch` has room for a distribution.
MomentVector flux_moments(const MomentBasis& basis, int axis, const std::vector<NodeRun>& nodes,
                          const double* f, double* scratch);

}  // namespace rarefy
