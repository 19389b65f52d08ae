#include "solvers/common/boundaries.hpp"

namespace rarefy {

std::vector<Boundary> make_boundaries(const Plan& plan, const Discretisation& space,
                                      const VelocityGrid& grid) {
  std::vector<Boundary> boundaries;
  boundaries.reserve(space.boundary_points());
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Mesh::Face& face = space.face_of(b);
    boundaries.emplace_back(grid, plan.gas, space.mesh.surfaces()[face.surface].condition,
                            face.axis, face.side, space.boundary_position(b));
    if (!plan.shock) continue;
    // Ends that pass exactly the upstream flow keep the mass between them, and so the shock's
    // place.
    const GasState& upstream = plan.shock_end(0);
    boundaries.back().hold_net_outflow(outward(face.side) * upstream.number_density *
                                       upstream.velocity[0]);
  }
  return boundaries;
}

}  // namespace rarefy
