#include "space/partition/partition.hpp"

#include <algorithm>

namespace rarefy {

int Partition::boundaries_before(int cell) const {
  const auto& faces = space_.mesh.faces();
  const auto found = std::partition_point(faces.begin(), faces.end(),
                                          [&](const Mesh::Face& face) { return face.cell < cell; });
  return static_cast<int>(found - faces.begin()) * space_.element.face_points();
}

MomentField Partition::join(const MomentField& own) const {
  return ranks().size() == 1 ? own : MomentField(as_moments(ranks().join(own.numbers())));
}

}  // namespace rarefy
