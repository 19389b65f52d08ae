#include "solvers/diagnostics/domain.hpp"

#include <algorithm>

#include "setup/planner/velocity_plan.hpp"

namespace rarefy {

Domain::Domain(const Case& planned, const Communicator& communicator)
    : problem(planned),
      outlook(outlook_of(planned)),
      grid(velocity_grid_of(planned)),
      basis(grid),
      mesh(planned),
      element(planned.solve.method == Method::sweep ? planned.solve.order.value_or(1) : 0,
              mesh.axes()),
      ranks(communicator),
      slabs(mesh, ranks) {
  const int count = static_cast<int>(mesh.faces().size()) * element.face_points();
  boundaries.reserve(count);
  for (int b = 0; b < count; ++b) {
    const Mesh::Face& face = face_of(b);
    Vector place = position(point_behind(b, 0));
    place[face.axis] =
        mesh.low(face.cell, face.axis) + face.side * mesh.width(face.cell, face.axis);
    boundaries.emplace_back(grid, problem.gas, mesh.surfaces()[face.surface], face.axis, face.side,
                            place);
    // Ends that pass exactly the upstream flow keep the mass between them, and so the shock's
    // place.
    if (problem.shock_mach) {
      const State& upstream = problem.faces[0][0].state;
      boundaries.back().hold_net_outflow((2 * face.side - 1) * upstream.number_density *
                                         upstream.velocity[0]);
    }
  }
}

std::array<int, 2> Domain::own_boundaries() const {
  const auto first_of = [&](int cell) {
    const auto& faces = mesh.faces();
    const auto found = std::partition_point(
        faces.begin(), faces.end(), [&](const Mesh::Face& face) { return face.cell < cell; });
    return static_cast<int>(found - faces.begin()) * element.face_points();
  };
  return {first_of(slabs.begin()), first_of(slabs.end())};
}

Vector Domain::position(int point) const {
  const int cell = point / element.points();
  Vector place{};
  for (int a = 0; a < problem.dimensions(); ++a) {
    place[a] =
        mesh.low(cell, a) + mesh.width(cell, a) * element.coordinate(point % element.points(), a);
  }
  return place;
}

int Domain::point_behind(int boundary, int depth) const {
  const Mesh::Face& face = face_of(boundary);
  return face.cell * element.points() +
         element.on_line(boundary % element.face_points(), face.axis,
                         face.side == 0 ? depth : element.side() - 1 - depth);
}

double Domain::area(int boundary) const {
  const Mesh::Face& face = face_of(boundary);
  return volume(point_behind(boundary, 0)) /
         (mesh.width(face.cell, face.axis) * element.rule().weights[0]);
}

std::vector<MomentVector> Domain::join(const std::vector<MomentVector>& own) const {
  return ranks.size() == 1 ? own : as_moments(ranks.join(as_doubles(own)));
}

Distribution Domain::rows(const std::string& label, std::size_t length) const {
  return Distribution(label, own_points(), length);
}

bool Domain::rebalance(const std::vector<double>& own_costs,
                       std::initializer_list<Distribution*> arrays) {
  const std::vector<double> costs = ranks.join(own_costs);
  const Slabs better(mesh, ranks, costs);
  if (better.heaviest(costs) > 0.97 * slabs.heaviest(costs)) return false;
  for (Distribution* array : arrays) *array = slabs.move(*array, element.points(), better);
  slabs = better;
  return true;
}

std::span<const double> as_doubles(const std::vector<MomentVector>& moments) {
  static_assert(sizeof(MomentVector) == moment_count * sizeof(double));
  return {reinterpret_cast<const double*>(moments.data()), moments.size() * moment_count};
}

std::vector<MomentVector> as_moments(const std::vector<double>& values) {
  std::vector<MomentVector> moments(values.size() / moment_count);
  for (std::size_t i = 0; i < moments.size(); ++i) {
    std::copy_n(&values[i * moment_count], moment_count, moments[i].begin());
  }
  return moments;
}

}  // namespace rarefy
