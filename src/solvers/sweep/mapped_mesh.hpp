#pragma once

#include <vector>

#include "solvers/sweep/mapped_cell.hpp"

namespace rarefy {

/// An order of the cells in which some nodes reach each from upwind. Where the nodes disagree, or
/// cross a curved side both ways, cells wait on each other: they form a knot, which is solved again
/// until it settles.
struct Schedule {
  std::vector<int> cells;
  struct Knot {
    int begin = 0, end = 0;  ///< among `cells`
  };
  std::vector<Knot> knots;
};

/// Carries a few nodes of nearly one direction across a whole mesh.
template <class Value>
class MappedMesh {
 public:
  /// The discretisation must outlive it.
  explicit MappedMesh(const Discretisation& space);

  [[nodiscard]] const Discretisation& space() const { return space_; }
  [[nodiscard]] Schedule schedule(const LaneFlight& flight) const;
  /// That of a boundary point.
  [[nodiscard]] const Point& area(int boundary) const { return boundary_areas_[boundary]; }

  /// One thread's room.
  struct Room {
    std::vector<Value> f, edge;  ///< at each point
    std::vector<AtEnds<Value>> ends;
    std::vector<char> stale;
  };
  /// Makes it ready for new nodes.
  void clear(Room& room) const;

  struct Pass {
    const LaneFlight& flight;
    Losses<Value> losses;
    /// S at each point, and then the face distribution at each boundary point. What leaves replaces
    /// the latter.
    Value* values;
  };
  /// Leaves f in the room.
  void sweep(const Schedule& schedule, const Pass& pass, Room& room) const;

 private:
  /// A link, with sides counted as in AtEnds.
  [[nodiscard]] const Mesh::Link& link(int cell, int side) const { return links_[cell][side]; }
  void solve(int cell, const Pass& pass, Room& room) const;
  void settle(std::span<const int> knot, const Pass& pass, Room& room) const;

  const Discretisation& space_;
  int sides_, lines_;
  LineWeights weights_;
  MappedSolver<Value> solver_;
  std::vector<MappedCell> cells_;
  std::vector<std::array<Mesh::Link, 4>> links_;
  std::vector<Point> boundary_areas_;
};

}  // namespace rarefy
