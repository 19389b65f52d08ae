#include "solvers/steady/boundary_states.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {

BoundaryStates::BoundaryStates(const Discretisation& space, const VelocityGrid& grid,
                               const std::vector<Boundary>& boundaries)
    : space_(space), grid_(grid), boundaries_(boundaries) {
  for (int a = 0; a < 3; ++a) {
    for (const int side : {0, 1}) halves_[side_index(a, side)] = grid.half(a, outward(side));
  }
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Boundary::Input input = boundaries[b].input();
    std::size_t length = input == Boundary::Input::outflow ? 1 : 0;
    if (input == Boundary::Input::outgoing || input == Boundary::Input::interior) {
      for (const NodeRun& run : kept(b)) length += run.count;
    }
    offsets_.push_back(offsets_.back() + length);
  }
}

const std::vector<NodeRun>& BoundaryStates::nodes(int boundary, bool leaving) const {
  const Mesh::Face& face = space_.face_of(boundary);
  return halves_[side_index(face.axis, leaving ? face.side : 1 - face.side)];
}

const std::vector<NodeRun>& BoundaryStates::kept(int boundary) const {
  return nodes(boundary, boundaries_[boundary].input() != Boundary::Input::interior);
}

void BoundaryStates::gather(int boundary, const double* face, double* states) const {
  const Boundary& condition = boundaries_[boundary];
  double* state = states + offset(boundary);
  if (condition.input() == Boundary::Input::outflow) {
    *state = condition.outflow(face);
  } else if (condition.input() != Boundary::Input::nothing) {
    for (const NodeRun& run : kept(boundary))
      state = std::copy_n(face + run.begin, run.count, state);
  }
}

void BoundaryStates::emit(int boundary, const double* states, double* face, double* scratch) const {
  const Boundary& condition = boundaries_[boundary];
  const double* state = states + offset(space_.source_of(boundary));
  if (condition.input() == Boundary::Input::nothing ||
      condition.input() == Boundary::Input::outflow) {
    condition.emit(condition.input() == Boundary::Input::outflow ? *state : 0, face);
    return;
  }
  for (const NodeRun& run : kept(space_.source_of(boundary))) {
    std::copy_n(state, run.count, face + run.begin);
    state += run.count;
  }
  condition.reflect(face, scratch);
}

std::vector<double> BoundaryStates::weights(double speed) const {
  const double thermal_volume = std::pow(std::sqrt(4 * pi) * speed, grid_.dimensions());
  std::vector<double> result;
  for (int b = 0; b + 1 < static_cast<int>(offsets_.size()); ++b) {
    if (offsets_[b + 1] - offsets_[b] == 1) {
      result.push_back(std::sqrt(2 * pi) / speed);
    } else if (offsets_[b + 1] > offsets_[b]) {
      for (const NodeRun& run : kept(b)) {
        for (int v = run.begin; v < run.begin + run.count; ++v) {
          result.push_back(std::sqrt(thermal_volume * grid_.weights()[v]));
        }
      }
    }
  }
  return result;
}

}  // namespace rarefy
