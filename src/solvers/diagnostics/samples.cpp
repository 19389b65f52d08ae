#include "solvers/diagnostics/samples.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {
namespace {

/// Between two values of f. A Maxwellian's logarithm is smoother than it is itself.
double between_values(double first, double second, double t) {
  return first > 0 && second > 0 ? first * std::pow(second / first, t)
                                 : std::lerp(first, second, t);
}

/// f on a ring in the direction of (y, z), from the angles of that quadrant alone: f may jump at
/// its edges.
double round_ring(const PolarPlane& plane, const double* f, int ring, double y, double z) {
  const int quadrant = plane.angles() / 2, sign = z < 0 ? plane.signs() - 1 : 0;
  const double w = std::atan2(std::abs(z), y);
  int angle = y < 0 ? 0 : quadrant;
  const int last = angle + quadrant - 1;
  while (angle < last && plane.angle(angle + 1) > w) ++angle;
  const double own = f[plane.index(ring, angle, sign)];
  if (angle == last || w > plane.angle(angle)) return own;
  return between_values(own, f[plane.index(ring, angle + 1, sign)],
                        (w - plane.angle(angle)) / (plane.angle(angle + 1) - plane.angle(angle)));
}

/// f on the rings of a cylindrical or polar grid, as on a plane of nodes at plus and minus each
/// radius. It is interpolated in the square of the radius, and scaled to hold the same gas at each
/// v_x.
void unfold_rings(const VelocityGrid& grid, const std::vector<double>& row,
                  DistributionSample& sample) {
  const VelocityAxis rings(grid[1].shape);
  const int n = rings.size(), nx = grid[0].size(), across = grid[1].size();
  std::vector<double> nodes, weights;
  for (int i = -n; i < n; ++i) {
    nodes.push_back(i < 0 ? -rings.speed(-1 - i) : rings.speed(i));
    weights.push_back(rings.gap(i < 0 ? -1 - i : i));
  }
  sample.nodes = {grid[0].nodes, nodes, nodes};
  sample.weights = {grid[0].weights, weights, weights};
  sample.f.resize(std::size_t{4} * n * n * nx);
  for (int i = 0; i < nx; ++i) {
    const double* f = &row[static_cast<std::size_t>(i) * across];
    double held = 0, unfolded = 0;
    for (int j = 0; j < across; ++j) held += grid[1].weights[j] * f[j];
    for (int p = 0; p < 4 * n * n; ++p) {
      const double y = nodes[p % (2 * n)], z = nodes[p / (2 * n)], radius2 = square(z) + square(y);
      const auto on_ring = [&](int ring) {
        return grid.polar() ? round_ring(grid.plane(), f, ring, y, z) : f[ring];
      };
      int j = 0;
      while (j + 2 < n && square(rings.speed(j + 1)) < radius2) ++j;
      const double t = (radius2 - square(rings.speed(j))) /
                       (square(rings.speed(j + 1)) - square(rings.speed(j)));
      const double value = t > 1 ? 0 : between_values(on_ring(j), on_ring(j + 1), t);
      sample.f[p * nx + i] = value;
      unfolded += weights[p / (2 * n)] * weights[p % (2 * n)] * value;
    }
    for (int p = 0; p < 4 * n * n && held * unfolded > 0; ++p)
      sample.f[p * nx + i] *= held / unfolded;
  }
}

}  // namespace

int nearest_point(const Discretisation& space, const Vector& wanted) {
  int nearest = 0;
  double least = unbounded;
  for (int point = 0; point < space.points(); ++point) {
    if (!space.drawn(point)) continue;
    double distance = 0;
    for (const int a : space.mesh.axes()) distance += square(space.position(point)[a] - wanted[a]);
    if (distance < least) nearest = point;
    least = std::min(least, distance);
  }
  return nearest;
}

DistributionSample sample_distribution(const Partition& partition,
                                       const PhaseSpace::Species& species, const SampledRows& f,
                                       int point) {
  const Discretisation& space = partition.space();
  const VelocityGrid& grid = species.grid;
  const bool held = partition.subdomains().holds(space.cell_of(point));
  const std::vector<double> row = partition.ranks().join(
      held ? std::span(f.at_point(point) + species.offset(), grid.size()) : std::span<double>());

  DistributionSample sample;
  sample.position = space.position(point);
  if (grid.cylindrical() || grid.polar()) {
    unfold_rings(grid, row, sample);
    return sample;
  }
  std::array<std::vector<int>, 3> kept;
  for (int a = 0; a < 3; ++a) {
    const VelocityAxis& axis = grid[a];
    const bool folded = axis.shape.mirrored && axis.shape.modes > 1;
    for (int i = folded ? -axis.size() : 0; i < axis.size(); ++i) {
      kept[a].push_back(i < 0 ? -1 - i : i);
      sample.nodes[a].push_back((i < 0 ? -1 : 1) * axis.nodes[kept[a].back()]);
      sample.weights[a].push_back(axis.weights[kept[a].back()] / (folded ? 2 : 1));
    }
  }
  for (const int k : kept[2]) {
    for (const int j : kept[1]) {
      for (const int i : kept[0]) {
        sample.f.push_back(row[(i * grid[1].size() + j) * grid[2].size() + k]);
      }
    }
  }
  return sample;
}

}  // namespace rarefy
