#pragma once

#include "io/result/summary.hpp"
#include "physics/phase/phase_space.hpp"
#include "space/partition/partition.hpp"

// The books of the conserved quantities.

namespace rarefy {

/// Per unit of the heaviest molecule's mass. About an axis, the momentum has no y, since the radial
/// one is not conserved; and its z is the angular momentum over outer_radius().
struct Totals {
  double mass = 0;
  Vector momentum{};
  double energy = 0;

  /// Calls visit() with all five numbers.
  template <class Visit>
  void visit(Visit visit) {
    visit(mass, momentum[0], momentum[1], momentum[2], energy);
  }
};

Totals operator+(const Totals& a, const Totals& b);
Totals operator-(const Totals& a, const Totals& b);
Totals operator*(double factor, const Totals& totals);
Totals operator/(const Totals& totals, double divisor);

/// Of the drawn gas's farthest point from the axis.
double outer_radius(const Discretisation& space);

/// Collective. The integral of this rank's moments and the others' over the drawn domain.
PointMoments integral_of(const Partition& partition, const PhaseSpace& phase, Moments own);
/// From the moments at every point.
inline PointMoments integral_of(const Discretisation& space, const PhaseSpace& phase, Moments all) {
  return integral_of(Partition(space, {}), phase, all);
}

/// Collective, likewise.
Totals totals_of(const Partition& partition, const PhaseSpace& phase, Moments own);
inline Totals totals_of(const Discretisation& space, const PhaseSpace& phase, Moments all) {
  return totals_of(Partition(space, {}), phase, all);
}

/// What leaves the drawn domain, from the moments of the face distributions at each
/// FacePoint::number.
Totals outflow_of(const Discretisation& space, const PhaseSpace& phase, Moments faces);

/// What a body force adds per time to gas that holds these totals.
Totals push_of(const Vector& acceleration, const Totals& held);

/// The changes relative to `reference`; momentum to its mass times its thermal speed.
Drift drift_of(const Totals& change, const Totals& reference);

}  // namespace rarefy
