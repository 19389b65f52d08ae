#include "solvers/diagnostics/arrivals.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/diagnostics/face_points.hpp"

namespace rarefy {
namespace {

double half_flux(const VelocityGrid& grid, const Vector& normal, const double* f) {
  const double *x = grid.velocities(0).data(), *y = grid.velocities(1).data(),
               *z = grid.velocities(2).data(), *w = grid.weights().data();
  const double nx = normal[0], ny = normal[1], nz = normal[2];
  const int nodes = grid.size();
  double sum = 0;
#pragma omp simd reduction(+ : sum)
  for (int v = 0; v < nodes; ++v) {
    const double speed = nx * x[v] + ny * y[v] + nz * z[v];
    sum += w[v] * (speed + std::abs(speed)) * f[v];
  }
  return sum / 2;
}

}  // namespace

std::vector<double> traced_arrivals(const Partition& partition, const PhaseSpace& phase,
                                    const SampledRows& f, std::span<const double> at_boundaries) {
  const Discretisation& space = partition.space();
  const Element& element = space.element;
  const std::size_t species = phase.species();
  std::vector<double> arrivals((space.mesh.faces().size() + space.mesh.openings().size()) *
                               element.face_points() * species);
  std::ranges::copy(at_boundaries, arrivals.data() + partition.first_boundary() * species);
  const std::vector<FacePoint> points = face_points(space);
  Kokkos::parallel_for(
      "arrivals", DynamicRange(0, static_cast<int>(points.size())), [&](int index) {
        const FacePoint& point = points[index];
        if (!partition.subdomains().holds(point.face.cell)) return;
        const auto add = [&](double share, const double* row) {
          for (int s = 0; s < phase.species(); ++s) {
            arrivals[point.number * species + s] +=
                share * half_flux(phase[s].grid, point.normal, row + phase[s].offset());
          }
        };
        if (!at_boundaries.empty() && point.number < space.boundary_points()) return;
        for (int depth = 0; depth < element.side(); ++depth) {
          add(element.at_end(depth),
              f.at_point(space.point_behind(space.end_of(point.face, point.line), depth)));
        }
      });
  partition.ranks().sum(arrivals);
  return arrivals;
}

double gaussian_arrivals(const Fluxes& fluxes, const Vector& normal) {
  if (!(fluxes.density > 0)) return 0;
  const Carried carried(fluxes, normal);
  const double speed = carried.mass / fluxes.density;
  const double spread = 2 * (dot(carried.momentum, normal) / fluxes.density - square(speed));
  if (!(spread > 0)) return std::max(carried.mass, 0.0);
  return 0.5 * fluxes.density *
         (std::sqrt(spread / pi) * std::exp(-square(speed) / spread) +
          speed * std::erfc(-speed / std::sqrt(spread)));
}

}  // namespace rarefy
