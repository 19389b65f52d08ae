#include "setup/initial/beyond.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {

std::vector<const GasState*> vessel_states(const Mesh& mesh) {
  std::vector<const GasState*> states(mesh.cells().size());
  std::vector<int> reached;
  const auto reach = [&](int cell, const GasState* state) {
    if (cell == Mesh::none || !mesh.cells()[cell].outside || states[cell] != nullptr) return;
    states[cell] = state;
    reached.push_back(cell);
  };
  for (const Mesh::Face& face : mesh.faces()) {
    const Condition& condition = mesh.surfaces()[face.surface].condition;
    if (condition.vessel) reach(face.cell, &condition.state);
  }
  while (!reached.empty()) {
    const int cell = reached.back();
    reached.pop_back();
    for (const Mesh::Link& link : mesh.cells()[cell].links) reach(link.cell, states[cell]);
  }
  return states;
}

void fade_into_vessels(const Partition& partition, const PhaseSpace& phase,
                       const MomentField& moments) {
  const Discretisation& space = partition.space();
  const Mesh& mesh = space.mesh;
  const std::vector<const GasState*> states = vessel_states(mesh);
  Kokkos::parallel_for("start::vessels", EvenRange(0, partition.points()), [&](int row) {
    const int point = partition.first_point() + row;
    const GasState* state = states[space.cell_of(point)];
    if (state == nullptr) return;
    const Vector place = space.position(point);
    double size = 0, squares = 0;
    for (const int a : mesh.axes()) {
      const double from = mesh.edges(a)[mesh.drawn(a)[0]], to = mesh.edges(a)[mesh.drawn(a)[1]];
      size = std::max(size, (to - from) / 2);
      squares += square(place[a] - std::clamp(place[a], from, to));
    }
    const double kept = square(size / (size + std::sqrt(squares)));
    PointMoments own(phase.components());
    phase.take_moments(parcel_of(*state, phase.gas()), own.data());
    for (int c = 0; c < phase.components(); ++c) {
      MomentVector& m = moments[row * phase.components() + c];
      for (int j = 0; j < moment_count; ++j) m[j] = std::lerp(own[c][j], m[j], kept);
    }
  });
}

}  // namespace rarefy
