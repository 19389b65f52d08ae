#include "solvers/steady/boundary_states.hpp"

#include <algorithm>
#include <cmath>

namespace rarefy {

BoundaryStates::BoundaryStates(const Domain& domain) : domain_(domain) {
  for (int half = 0; half < 6; ++half) halves_[half] = domain.grid.half(half / 2, half % 2 * 2 - 1);
  for (int b = 0; b < static_cast<int>(domain.boundaries.size()); ++b) {
    const Boundary::Input input = domain.boundaries[b].input();
    std::size_t length = input == Boundary::Input::outflow ? 1 : 0;
    if (input == Boundary::Input::outgoing || input == Boundary::Input::interior) {
      for (const NodeRun& run : kept(b)) length += run.count;
    }
    offsets_.push_back(offsets_.back() + length);
  }
}

const std::vector<NodeRun>& BoundaryStates::nodes(int boundary, bool leaving) const {
  const Mesh::Face& face = domain_.face_of(boundary);
  return halves_[2 * face.axis + (leaving ? face.side : 1 - face.side)];
}

const std::vector<NodeRun>& BoundaryStates::kept(int boundary) const {
  return nodes(boundary, domain_.boundaries[boundary].input() != Boundary::Input::interior);
}

int BoundaryStates::source(int boundary) const {
  const int partner = domain_.face_of(boundary).partner, points = domain_.element.face_points();
  return partner < 0 ? boundary : partner * points + boundary % points;
}

void BoundaryStates::gather(int boundary, const double* face, double* states) const {
  const Boundary& condition = domain_.boundaries[boundary];
  double* state = states + offset(boundary);
  if (condition.input() == Boundary::Input::outflow) {
    *state = condition.outflow(face);
  } else if (condition.input() != Boundary::Input::nothing) {
    for (const NodeRun& run : kept(boundary))
      state = std::copy_n(face + run.begin, run.count, state);
  }
}

void BoundaryStates::emit(int boundary, const double* states, double* face, double* scratch) const {
  const Boundary& condition = domain_.boundaries[boundary];
  const double* state = states + offset(source(boundary));
  if (condition.input() == Boundary::Input::nothing ||
      condition.input() == Boundary::Input::outflow) {
    condition.emit(condition.input() == Boundary::Input::outflow ? *state : 0, face);
    return;
  }
  for (const NodeRun& run : kept(source(boundary))) {
    std::copy_n(state, run.count, face + run.begin);
    state += run.count;
  }
  condition.reflect(face, scratch);
}

std::vector<double> BoundaryStates::weights() const {
  const double speed = domain_.outlook.hottest;
  const double thermal_volume = std::pow(std::sqrt(4 * pi) * speed, domain_.grid.dimensions());
  std::vector<double> result;
  for (int b = 0; b + 1 < static_cast<int>(offsets_.size()); ++b) {
    if (offsets_[b + 1] - offsets_[b] == 1) {
      result.push_back(std::sqrt(2 * pi) / speed);
    } else if (offsets_[b + 1] > offsets_[b]) {
      for (const NodeRun& run : kept(b)) {
        for (int v = run.begin; v < run.begin + run.count; ++v) {
          result.push_back(std::sqrt(thermal_volume * domain_.grid.weights()[v]));
        }
      }
    }
  }
  return result;
}

}  // namespace rarefy
