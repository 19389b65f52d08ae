#pragma once

#include <array>

#include "base/core/aligned.hpp"
#include "base/parallel/workers.hpp"
#include "physics/velocity/axis_matrix.hpp"
#include "physics/velocity/equilibrium.hpp"

namespace rarefy {

/// The body force, df/dt + a . grad_v f = 0, for f = M + g. The Maxwellian is moved exactly and g
/// by a matrix along each axis, so that mass, momentum and energy change just as they should.
class Force {
 public:
  Force(const VelocityGrid& grid, const Vector& acceleration);

  [[nodiscard]] bool acts() const { return acceleration_ != Vector{}; }
  [[nodiscard]] const Vector& acceleration() const { return acceleration_; }

  /// Advances every row of f by dt.
  void kick(const Distribution& f, double dt);

  /// Adds -a . grad_v g to `rate`, without its invariants.
  void add_rate(const Equilibrium& equilibrium, const double* g, double* scratch,
                double* rate) const;

  /// Sets the rate at which soften() acts.
  void set_softening(double rate);
  /// Multiplies a row by (1 + a . grad_v / rate)^-1, and takes out its invariants. An iteration
  /// whose changes pass through this has the force on both sides of its equation, and is stable.
  void soften(const Equilibrium& equilibrium, double* row, double* scratch) const;

 private:
  struct Work {
    Equilibrium equilibrium;
    Buffer<double> g, scratch;
  };

  void kick_point(Work& work, double* f) const;

  const VelocityGrid& grid_;
  Vector acceleration_;
  double dt_ = 0;  ///< that `shifts_` are for
  std::array<AxisMatrix<double>, 3> rates_, shifts_, softeners_;
  Workers<Work> workers_;
};

}  // namespace rarefy
