#pragma once

#include <vector>

#include "physics/boundary/boundary.hpp"
#include "physics/velocity/basis.hpp"
#include "setup/case/case.hpp"
#include "setup/planner/outlook.hpp"
#include "space/mesh/element.hpp"
#include "space/mesh/mesh.hpp"
#include "space/mesh/slabs.hpp"

namespace rarefy {

/// A planned case, laid out in space and velocity: all that both solvers share. Points are
/// numbered cell by cell, and boundary points face by face.
struct Domain {
  Domain(const Case& planned, const Communicator& communicator);
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;

  [[nodiscard]] int points() const {
    return static_cast<int>(mesh.cells().size()) * element.points();
  }
  /// This rank's points, which are the rows of its f.
  [[nodiscard]] int first_point() const { return slabs.begin() * element.points(); }
  [[nodiscard]] int own_points() const { return slabs.count() * element.points(); }
  /// This rank's boundary points: the first, and one past the last.
  [[nodiscard]] std::array<int, 2> own_boundaries() const;

  [[nodiscard]] Vector position(int point) const;
  [[nodiscard]] double volume(int point) const {
    return mesh.volume(point / element.points()) * element.weight(point % element.points());
  }

  [[nodiscard]] const Mesh::Face& face_of(int boundary) const {
    return mesh.faces()[boundary / element.face_points()];
  }
  /// The point at `depth` places from a boundary point, on the line through it.
  [[nodiscard]] int point_behind(int boundary, int depth) const;
  [[nodiscard]] double area(int boundary) const;

  /// Collective. Every rank's values, joined in order.
  [[nodiscard]] std::vector<MomentVector> join(const std::vector<MomentVector>& own) const;
  /// A View with a row for each of this rank's points.
  [[nodiscard]] Distribution rows(const std::string& label, std::size_t length) const;

  /// Collective. Redraws the slabs if that evens out the cells' costs by much, and moves the
  /// arrays to match. Returns whether it did.
  bool rebalance(const std::vector<double>& own_costs, std::initializer_list<Distribution*> arrays);

  const Case problem;
  const Outlook outlook;
  const VelocityGrid grid;
  const MomentBasis basis;
  const Mesh mesh;
  const Element element;
  const Communicator ranks;
  Slabs slabs;
  std::vector<Boundary> boundaries;
};

/// The doubles of an array of moments, and back.
std::span<const double> as_doubles(const std::vector<MomentVector>& moments);
std::vector<MomentVector> as_moments(const std::vector<double>& values);

inline std::span<double> as_doubles(const Distribution& rows) { return {rows.data(), rows.size()}; }

}  // namespace rarefy
