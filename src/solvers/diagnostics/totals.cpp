#include "solvers/diagnostics/totals.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/parallel/sums.hpp"
#include "solvers/diagnostics/face_points.hpp"

namespace rarefy {
namespace {

template <class Operation>
Totals combined(const Totals& a, const Totals& b, Operation operation) {
  Totals result{.mass = operation(a.mass, b.mass), .energy = operation(a.energy, b.energy)};
  for (int i = 0; i < 3; ++i) result.momentum[i] = operation(a.momentum[i], b.momentum[i]);
  return result;
}

/// The integral of the moments times factor(point).
template <class Factor>
PointMoments integral_with(const Partition& partition, const PhaseSpace& phase, Moments own,
                           const Factor& factor) {
  const Discretisation& space = partition.space();
  const int points = space.element.points(), width = phase.components() * moment_count;
  const auto add = [&](int cell, std::span<double> sum) {
    for (int row = cell * points; row < (cell + 1) * points; ++row) {
      const int point = partition.first_point() + row;
      if (!space.drawn(point)) return;
      const double weight = space.volume(point) * factor(point), *m = phase.at(own, row)[0].data();
      for (int i = 0; i < width; ++i) sum[i] += weight * m[i];
    }
  };
  PointMoments total(phase.components());
  total.add(1, as_moments(exact_sums(partition.ranks(), "totals", partition.subdomains().count(),
                                     width, add)));
  return total;
}

}  // namespace

Totals operator+(const Totals& a, const Totals& b) { return combined(a, b, std::plus()); }

Totals operator-(const Totals& a, const Totals& b) { return combined(a, b, std::minus()); }

Totals operator*(double factor, const Totals& totals) {
  return combined(totals, {}, [=](double value, double /*unused*/) { return factor * value; });
}

Totals operator/(const Totals& totals, double divisor) {
  return combined(totals, {}, [=](double value, double /*unused*/) { return value / divisor; });
}

double outer_radius(const Discretisation& space) {
  double radius = 0;
  for (int point = 0; point < space.points(); ++point) {
    if (space.drawn(point)) radius = std::max(radius, space.position(point)[1]);
  }
  return radius;
}

PointMoments integral_of(const Partition& partition, const PhaseSpace& phase, Moments own) {
  return integral_with(partition, phase, own, [](int /*point*/) { return 1.0; });
}

Totals totals_of(const Partition& partition, const PhaseSpace& phase, Moments own) {
  const Discretisation& space = partition.space();
  Fluxes held = phase.fluxes(integral_of(partition, phase, own));
  if (space.mesh.axisymmetric()) {
    const PointMoments levered =
        integral_with(partition, phase, own, [&](int point) { return space.position(point)[1]; });
    held.momentum = {held.momentum[0], 0, phase.fluxes(levered).momentum[2] / outer_radius(space)};
  }
  return {.mass = held.density,
          .momentum = held.momentum,
          .energy = held.energy() + held.rotational_energy};
}

Totals outflow_of(const Discretisation& space, const PhaseSpace& phase, Moments faces) {
  const bool ring = space.mesh.axisymmetric();
  const double radius = ring ? outer_radius(space) : 0;
  Totals total;
  for (const FacePoint& at : face_points(space)) {
    const Carried carried(phase.fluxes(phase.at(faces, at.number)), at.normal);
    const Vector lever = ring ? Vector{1, 0, at.place[1] / radius} : Vector{1, 1, 1};
    total.mass += at.area * carried.mass;
    for (int a = 0; a < 3; ++a) total.momentum[a] += at.area * lever[a] * carried.momentum[a];
    total.energy += at.area * carried.energy;
  }
  return total;
}

Totals push_of(const Vector& acceleration, const Totals& held) {
  const auto& [x, y, z] = acceleration;
  return {.momentum = {x * held.mass, y * held.mass, z * held.mass},
          .energy = dot(acceleration, held.momentum)};
}

Drift drift_of(const Totals& change, const Totals& reference) {
  const double thermal =
      2 * reference.energy * reference.mass - dot(reference.momentum, reference.momentum);
  const auto& [x, y, z] = change.momentum;
  return {.mass = std::abs(change.mass) / reference.mass,
          .momentum = std::hypot(x, y, z) / std::sqrt(thermal / 3),
          .energy = std::abs(change.energy) / reference.energy};
}

}  // namespace rarefy
