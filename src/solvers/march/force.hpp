#pragma once

#include <array>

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

  /// Sets the time over which kick() acts.
  void set_step(double dt);
  /// f after that time. `equilibrium`, `g` and `scratch` are overwritten.
  void kick(Equilibrium& equilibrium, double* g, double* scratch, double* f) const;

  /// Adds -a . grad_v g to `rate`, without its invariants.
  void add_rate(const Equilibrium& equilibrium, const double* g, double* scratch,
                double* rate) const;

 private:
  const VelocityGrid& grid_;
  Vector acceleration_;
  double dt_ = 0;
  std::array<AxisMatrix<double>, 3> rates_, shifts_;
};

}  // namespace rarefy
