#include "solvers/steady/chambers.hpp"

#include <algorithm>
#include <cmath>

#include "setup/initial/initial.hpp"

namespace rarefy {
namespace {

bool reflects_along(const Geometry& geometry, int axis) {
  const auto reflects = [](const Surface& surface) {
    return surface.condition.type == BoundaryType::wall ||
           surface.condition.type == BoundaryType::specular;
  };
  return !geometry.solids.empty() ||
         std::ranges::any_of(geometry.sides[side_index(axis, 0)], reflects) ||
         std::ranges::any_of(geometry.sides[side_index(axis, 1)], reflects);
}

/// The initial gas of a chamber, mixed. Mirrors turn the momentum across them into heat.
Macro mixed_initial(const Plan& plan, const Mesh& mesh, const Chambers& chambers, int chamber) {
  std::vector<Macro> parts;
  double volume = 0;
  for (int cell = 0; cell < static_cast<int>(chambers.of_cell.size()); ++cell) {
    if (chambers.of_cell[cell] != chamber) continue;
    volume += mesh.volume(cell);
    for (const InitialPart& part : initial_parts(plan.initial, mesh, cell)) {
      parts.push_back(macro_of(part.stream->mean, plan.gas));
      parts.back().density *= part.share * mesh.volume(cell);
    }
  }
  Macro mixed = mixture_of(parts, plan.gas.dimensions);
  mixed.density /= volume;
  for (const int a : mesh.axes()) {
    if (!reflects_along(plan.geometry, a)) continue;
    mixed.theta += square(mixed.velocity[a]) / plan.gas.dimensions;
    mixed.velocity[a] = 0;
  }
  return mixed;
}

/// The mean over the chamber's openings, or failing those its walls, by area.
Macro mean_of_boundaries(const Discretisation& space, const std::vector<Boundary>& boundaries,
                         const Chambers& chambers, int chamber, Macro guess) {
  for (const bool openings : {true, false}) {
    Macro sum;
    double total = 0;
    for (int b = 0; b < space.boundary_points(); ++b) {
      const Condition& condition = boundaries[b].condition();
      const bool counts =
          openings ? is_opening(condition.type)
                   : condition.type == BoundaryType::wall && condition.wall.accommodates();
      if (!counts || chambers.of_cell[space.face_of(b).cell] != chamber) continue;
      const double area = space.area(b);
      total += area;
      sum.density += area * condition.state.number_density;
      sum.theta += area * boundaries[b].theta();
      const Vector& velocity = openings ? condition.state.velocity : boundaries[b].velocity();
      for (int a = 0; a < 3; ++a) sum.velocity[a] += area * velocity[a];
    }
    if (total == 0) continue;
    for (double& value : sum.velocity) value /= total;
    return {openings ? sum.density / total : guess.density, sum.velocity, sum.theta / total};
  }
  return guess;
}

/// Of the body force, for unit mass, from the lowest corner. It has none along a periodic axis.
double potential(const Plan& plan, const Vector& place) {
  double sum = 0;
  for (const int a : plan.geometry.varying) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    const double force = plan.acceleration[a], lowest = force > 0 ? edges.back() : edges.front();
    if (plan.geometry.sides[side_index(a, 0)][0].condition.type != BoundaryType::periodic)
      sum -= force * (place[a] - lowest);
  }
  return sum;
}

}  // namespace

Chambers::Chambers(const Plan& plan, const Discretisation& space) : Rooms(space.mesh) {
  const Mesh& mesh = space.mesh;
  const int cells = space.cells();
  if (plan.shock) closed.assign(closed.size(), true);
  initial.resize(closed.size());
  for (int cell = 0; cell < cells; ++cell) {
    for (const InitialPart& part : initial_parts(plan.initial, mesh, cell)) {
      initial[of_cell[cell]] += mesh.volume(cell) * part.share * part.stream->mean.number_density;
    }
  }
}

MomentField first_guess(const Plan& plan, const Discretisation& space, const MomentBasis& basis,
                        const std::vector<Boundary>& boundaries, const Chambers& chambers) {
  std::vector<Macro> states;
  for (int chamber = 0; chamber < static_cast<int>(chambers.closed.size()); ++chamber) {
    states.push_back(mean_of_boundaries(space, boundaries, chambers, chamber,
                                        mixed_initial(plan, space.mesh, chambers, chamber)));
  }
  MomentField moments(space.points());
  for (int point = 0; point < space.points(); ++point) {
    Macro state = states[chambers.of_cell[space.cell_of(point)]];
    if (plan.shock) {  // Mott-Smith's mixture of the two ends
      const double behind =
          0.5 + 0.5 * std::tanh(2 * space.position(point)[0] / plan.scales.shock_thickness);
      std::vector<Macro> ends{macro_of(plan.shock_end(0), plan.gas),
                              macro_of(plan.shock_end(1), plan.gas)};
      ends[0].density *= 1 - behind;
      ends[1].density *= behind;
      state = mixture_of(ends, plan.gas.dimensions);
    }
    if (chambers.closed[chambers.of_cell[space.cell_of(point)]])
      state.density *= std::exp(-potential(plan, space.position(point)) / state.theta);
    moments[point] = basis.of(state);
  }
  return moments;
}

}  // namespace rarefy
