#include "space/partition/partition.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rarefy {

int Partition::boundaries_before(int cell) const {
  const auto& faces = space_.mesh.faces();
  const auto found = std::partition_point(faces.begin(), faces.end(),
                                          [&](const Mesh::Face& face) { return face.cell < cell; });
  return static_cast<int>(found - faces.begin()) * space_.element.face_points();
}

std::optional<Subdomains> Partition::rebalance(const std::vector<double>& costs) {
  // New subdomains must leave the busiest rank at most this share of its cost.
  constexpr double worth_moving = 0.97;
  Subdomains better(space_.mesh, ranks(), costs);
  if (better.heaviest(costs) > worth_moving * subdomains_.heaviest(costs)) return std::nullopt;
  return std::exchange(subdomains_, std::move(better));
}

void Partition::follow(const Subdomains& old, MomentField& own) const {
  if (own.empty()) return;
  const std::size_t each = own.size() / old.count();
  std::vector<std::size_t> cells(space_.cells() + 1);
  std::iota(cells.begin(), cells.end(), 0);
  MomentField moved = MomentField::unset(each * subdomains_.count());
  old.move(own.numbers(), cells, each * moment_count, subdomains_, moved.numbers());
  own = std::move(moved);
}

MomentField Partition::join(Moments own) const { return joined(ranks(), own); }

}  // namespace rarefy
