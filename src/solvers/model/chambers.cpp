#include "solvers/model/chambers.hpp"

#include <algorithm>
#include <cmath>

#include "setup/initial/beyond.hpp"
#include "setup/initial/initial.hpp"
#include "solvers/common/boundaries.hpp"

namespace rarefy {
namespace {

bool reflects_along(const Geometry& geometry, int axis) {
  const auto reflects = [](const Surface& surface) {
    return surface.condition.type == BoundaryType::wall ||
           surface.condition.type == BoundaryType::specular;
  };
  return !geometry.solids.empty() || !geometry.sides[named_side].empty() ||
         std::ranges::any_of(geometry.sides[side_index(axis, 0)], reflects) ||
         std::ranges::any_of(geometry.sides[side_index(axis, 1)], reflects);
}

/// The initial gas of a chamber, mixed. Mirrors turn the momentum across them into heat.
Parcel mixed_initial(const Plan& plan, const Discretisation& space, const Chambers& chambers,
                     int chamber) {
  const Mesh& mesh = space.mesh;
  std::vector<Parcel> parts;
  double volume = 0;
  for (int cell = 0; cell < static_cast<int>(chambers.of_cell.size()); ++cell) {
    if (chambers.of_cell[cell] != chamber) continue;
    volume += space.cell_volume(cell);
    for (const InitialPart& part : initial_parts(plan.initial, mesh, cell)) {
      parts.push_back(parcel_of(part.stream->mean, plan.gas));
      parts.back().density *= part.share * space.cell_volume(cell);
    }
  }
  Parcel whole = mixed(parts, plan.gas);
  whole.density /= volume;
  const double mass = plan.gas.mean_mass(whole.composition) / plan.gas.heaviest().mass;
  for (const int a : mesh.axes()) {
    if (!reflects_along(plan.geometry, a)) continue;
    whole.theta += mass * square(whole.velocity[a]) / plan.gas.dimensions();
    whole.velocity[a] = 0;
  }
  return relaxed(whole, plan.gas);
}

/// The mean over the chamber's openings, or failing those its walls, by area. The boundaries are
/// the first species'.
Parcel mean_of_boundaries(const Mixture& gas, const Discretisation& space,
                          const std::vector<Boundary>& boundaries, const Chambers& chambers,
                          int chamber, const Parcel& guess) {
  for (const bool openings : {true, false}) {
    Macro sum;
    Composition molecules{};
    double total = 0;
    for (int b = 0; b < space.boundary_points(); ++b) {
      const Condition& condition = boundaries[b].condition();
      const Wall& wall = condition.wall;
      const bool counts = openings
                              ? is_opening(condition.type) || condition.type == BoundaryType::inflow
                              : condition.type == BoundaryType::wall && !wall.adiabatic &&
                                    (wall.accommodates() || wall.outgassing > 0);
      if (!counts || chambers.of_cell[space.face_of(b).cell] != chamber) continue;
      const double area = space.area(b);
      total += area;
      sum.density += area * condition.state.number_density;
      for (int s = 0; s < gas.size(); ++s)
        molecules[s] += area * condition.state.number_density * condition.state.composition[s];
      sum.theta += area * boundaries[b].theta() * (gas[0].mass / gas.heaviest().mass);
      const Vector& velocity = openings ? condition.state.velocity : boundaries[b].velocity();
      for (int a = 0; a < 3; ++a) sum.velocity[a] += area * velocity[a];
    }
    if (total == 0) continue;
    for (double& value : sum.velocity) value /= total;
    for (double& value : molecules) value /= openings ? sum.density : 1;
    return {{openings ? sum.density / total : guess.density, sum.velocity, sum.theta / total},
            openings ? molecules : guess.composition,
            sum.theta / total};
  }
  return guess;
}

/// The share of the arriving molecules that a boundary takes for good.
double lost_share(const Condition& condition) {
  if (condition.type == BoundaryType::wall) return condition.wall.sticking;
  const bool drains =
      condition.type == BoundaryType::vacuum || condition.type == BoundaryType::outflow;
  return drains || is_opening(condition.type) ? 1 : 0;
}

/// If an inflow or a wall feeds the chamber, the gas that would carry that supply out if it were
/// well stirred.
Parcel with_supply(const Mixture& gas, const Discretisation& space,
                   const std::vector<Boundary>& boundaries, const Chambers& chambers, int chamber,
                   Parcel state) {
  Composition supplied{}, beyond{};
  double outlets = 0;
  for (int b = 0; b < space.boundary_points(); ++b) {
    if (chambers.of_cell[space.face_of(b).cell] != chamber) continue;
    const Condition& condition = boundaries[b].condition();
    const double area = space.area(b);
    outlets += area * lost_share(condition);
    for (int s = 0; s < gas.size(); ++s) {
      supplied[s] += area * supply_of(condition, gas, s);
      if (is_opening(condition.type))
        beyond[s] += area * condition.state.number_density * condition.state.composition[s];
    }
  }
  if (supplied == Composition{} || outlets == 0) return state;
  state.density = 0;
  for (int s = 0; s < gas.size(); ++s) {
    const double effusion = gas.swiftness(s) * std::sqrt(state.theta / (2 * pi));
    state.composition[s] = (beyond[s] + supplied[s] / effusion) / outlets;
    state.density += state.composition[s];
  }
  for (double& fraction : state.composition) fraction /= state.density;
  return state;
}

/// The body force, less its parts along periodic axes, where it has no potential.
Vector conservative_force(const Plan& plan, const Discretisation& space) {
  Vector force = plan.acceleration;
  for (int b = 0; b < space.boundary_points(); ++b) {
    if (space.source_of(b) == b) continue;
    const Vector here = space.boundary_position(b),
                 there = space.boundary_position(space.source_of(b));
    const Vector gap{std::abs(here[0] - there[0]), std::abs(here[1] - there[1]),
                     std::abs(here[2] - there[2])};
    force[std::ranges::max_element(gap) - gap.begin()] = 0;
  }
  return force;
}

/// For unit mass, from the lowest corner.
double potential(const Plan& plan, const Vector& force, const Vector& place) {
  double sum = 0;
  for (const int a : plan.geometry.varying) {
    const std::vector<double>& edges = plan.geometry.edges[a];
    sum -= force[a] * (place[a] - (force[a] > 0 ? edges.back() : edges.front()));
  }
  return sum;
}

}  // namespace

Chambers::Chambers(const Plan& plan, const Discretisation& space) : Rooms(space.mesh) {
  const Mesh& mesh = space.mesh;
  const int cells = space.cells();
  if (plan.shock) {
    closed.assign(closed.size(), true);
    only_kept = anchoring_species(plan);
  }
  initial.assign(plan.gas.size(), std::vector<double>(closed.size()));
  for (int cell = 0; cell < cells; ++cell) {
    for (const InitialPart& part : initial_parts(plan.initial, mesh, cell)) {
      const GasState& state = part.stream->mean;
      for (int s = 0; s < plan.gas.size(); ++s)
        initial[s][of_cell[cell]] +=
            space.cell_volume(cell) * part.share * state.number_density * state.composition[s];
    }
  }
}

MomentField first_guess(const Plan& plan, const Partition& partition, const PhaseSpace& phase,
                        const Boundaries& boundaries, const Chambers& chambers) {
  const Discretisation& space = partition.space();
  std::vector<Parcel> states;
  for (int chamber = 0; chamber < static_cast<int>(chambers.closed.size()); ++chamber) {
    const Parcel mean = mean_of_boundaries(plan.gas, space, boundaries[0], chambers, chamber,
                                           mixed_initial(plan, space, chambers, chamber));
    states.push_back(with_supply(plan.gas, space, boundaries[0], chambers, chamber, mean));
  }
  const std::size_t components = phase.components();
  const Vector force = conservative_force(plan, space);
  MomentField moments(partition.points() * components);
  Kokkos::parallel_for("first_guess", EvenRange(0, partition.points()), [&](int row) {
    const int point = partition.first_point() + row;
    const int chamber = chambers.of_cell[space.cell_of(point)];
    Parcel state = states[chamber];
    if (plan.shock) {  // Mott-Smith's mixture of the two ends
      const double behind =
          0.5 + 0.5 * std::tanh(2 * space.position(point)[0] / plan.scales.shock_thickness);
      std::vector<Parcel> ends{parcel_of(plan.shock_end(0), plan.gas),
                               parcel_of(plan.shock_end(1), plan.gas)};
      ends[0].density *= 1 - behind;
      ends[1].density *= behind;
      state = mixed(ends, plan.gas);
    }
    // About an axis the mean motion along y and z is no steady state.
    if (space.mesh.axisymmetric()) state.velocity = {state.velocity[0], 0, 0};
    phase.take_moments(state, &moments[row * components]);
    for (int c = 0; c < phase.components() && chambers.closed[chamber]; ++c) {
      const double height = phase.owner(c).mass * potential(plan, force, space.position(point));
      for (double& moment : moments[row * components + c])
        moment *= std::exp(-height / state.theta);
    }
  });
  fade_into_vessels(partition, phase, moments);
  return moments;
}

}  // namespace rarefy
