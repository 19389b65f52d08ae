#pragma once

#include <vector>

#include "space/element/cell_samples.hpp"

namespace rarefy {

/// What a sweep spends on each cell, in points.
inline std::vector<double> sweep_costs(const Discretisation& space,
                                       const CellSamples* samples = nullptr) {
  constexpr double boundary_point = 0.5, sample = 1.5;  // from profiles
  std::vector<double> costs(space.cells(), space.element.points());
  for (const Mesh::Face& face : space.mesh.faces())
    costs[face.cell] += boundary_point * space.element.face_points();
  for (int cell = 0; cell < space.cells() && samples != nullptr; ++cell)
    costs[cell] += sample * samples->rule(cell).size();
  return costs;
}

}  // namespace rarefy
