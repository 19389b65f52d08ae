#include "solvers/diagnostics/totals.hpp"

#include <cmath>
#include <functional>

namespace rarefy {
namespace {

template <class Operation>
Totals combined(const Totals& a, const Totals& b, Operation operation) {
  Totals result{.mass = operation(a.mass, b.mass), .energy = operation(a.energy, b.energy)};
  for (int i = 0; i < 3; ++i) result.momentum[i] = operation(a.momentum[i], b.momentum[i]);
  return result;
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

MomentVector integral_of(const Discretisation& space, Moments moments) {
  MomentVector total{};
  for (int point = 0; point < space.points(); ++point) {
    const double volume = space.volume(point);
    for (int j = 0; j < moment_count; ++j) total[j] += volume * moments[point][j];
  }
  return total;
}

Totals totals_of(const Discretisation& space, const MomentBasis& basis, Moments moments) {
  const Fluxes held = basis.fluxes(integral_of(space, moments));
  return {.mass = held.density, .momentum = held.momentum, .energy = held.energy()};
}

Totals outflow_of(const Discretisation& space, const MomentBasis& basis, Moments faces) {
  Totals total;
  for (int b = 0; b < static_cast<int>(faces.size()); ++b) {
    const Mesh::Face& face = space.face_of(b);
    const double area = outward(face.side) * space.area(b);
    const Fluxes fluxes = basis.fluxes(faces[b]);
    total.mass += area * fluxes.momentum[face.axis];
    for (int a = 0; a < 3; ++a) total.momentum[a] += area * fluxes.momentum_flux[face.axis][a];
    total.energy += area * fluxes.energy_flux[face.axis];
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
