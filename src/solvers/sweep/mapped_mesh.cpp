#include "solvers/sweep/mapped_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rarefy {
namespace {

/// A knot has settled once what leaves its cells changes by no more than this share.
constexpr double settled_share = 1e-14;
constexpr int most_rounds = 100;

template <class Mask>
bool any_lane(const Mask& mask) {
  bool found = false;
  for (int l = 0; l < node_lanes; ++l) found = found || mask[l] != 0;
  return found;
}

/// Tarjan's strongly connected components of the cells, each after all those that it waits on.
Schedule ordered(const std::vector<std::array<int, 4>>& upwind) {
  constexpr int unseen = -1;
  const int count = static_cast<int>(upwind.size()), done = count;
  Schedule schedule;
  std::vector<int> number(count, unseen), lowest(count), open;
  std::vector<std::pair<int, int>> path;
  int seen = 0;
  const auto enter = [&](int cell) {
    number[cell] = lowest[cell] = seen++;
    open.push_back(cell);
    path.emplace_back(cell, 0);
  };
  for (int seed = 0; seed < count; ++seed) {
    if (number[seed] == unseen) enter(seed);
    while (!path.empty()) {
      const int cell = path.back().first, side = path.back().second++;
      if (side < 4) {
        const int next = upwind[cell][side];
        if (next == Mesh::none) continue;
        if (number[next] == unseen) enter(next);
        lowest[cell] = std::min(lowest[cell], number[next]);
        continue;
      }
      path.pop_back();
      if (!path.empty())
        lowest[path.back().first] = std::min(lowest[path.back().first], lowest[cell]);
      if (lowest[cell] != number[cell]) continue;
      const int begin = static_cast<int>(schedule.cells.size());
      for (; number[cell] != done; open.pop_back()) {
        schedule.cells.push_back(open.back());
        number[open.back()] = done;
      }
      const int end = static_cast<int>(schedule.cells.size());
      if (end - begin > 1) schedule.knots.push_back({begin, end});
    }
  }
  return schedule;
}

}  // namespace

template <class Value>
MappedMesh<Value>::MappedMesh(const Discretisation& space)
    : space_(space),
      sides_(2 * static_cast<int>(space.mesh.axes().size())),
      lines_(space.element.face_points()),
      weights_(space.element),
      solver_(mapped_solver<Value>(sides_ / 2, space.element.side())),
      links_(space.cells()) {
  const std::vector<int>& axes = space.mesh.axes();
  for (int cell = 0; cell < space.cells(); ++cell) {
    cells_.emplace_back(space, cell);
    for (int side = 0; side < sides_; ++side) {
      links_[cell][side] = space.mesh.link(cell, axes[side / 2], side % 2);
      links_[cell][side].side -= side_index(axes[0], 0);
    }
  }
  // Both cells of a side take one area, so that they agree to the bit on what crosses it.
  for (int cell = 0; cell < space.cells(); ++cell) {
    for (int side = 0; side < sides_; ++side) {
      const Mesh::Link& beyond = link(cell, side);
      for (int line = 0; line < lines_ && beyond.cell > cell; ++line) {
        const Point& own = cells_[cell].areas[side][line];
        cells_[beyond.cell].areas[beyond.side][beyond.reversed ? lines_ - 1 - line : line] = {
            -own[0], -own[1]};
      }
    }
  }
  for (int b = 0; b < space.boundary_points(); ++b) {
    const Vector area = space.side_area(space.end_of(space.face_of(b), b));
    boundary_areas_.push_back({area[0], area[1]});
  }
}

template <class Value>
Schedule MappedMesh<Value>::schedule(const LaneFlight& flight) const {
  std::vector<std::array<int, 4>> upwind(cells_.size(),
                                         {Mesh::none, Mesh::none, Mesh::none, Mesh::none});
  for (int cell = 0; cell < std::ssize(cells_); ++cell) {
    for (int side = 0; side < sides_; ++side) {
      for (int line = 0; line < lines_; ++line) {
        const Point& area = cells_[cell].areas[side][line];
        if (any_lane(flight.leaves({-area[0], -area[1]})))
          upwind[cell][side] = link(cell, side).cell;
      }
    }
  }
  return ordered(upwind);
}

template <class Value>
void MappedMesh<Value>::clear(Room& room) const {
  room.f.resize(space_.points());
  room.edge.assign(space_.points(), Value{});
  room.ends.assign(cells_.size(), {});
  room.stale.resize(cells_.size());
}

template <class Value>
void MappedMesh<Value>::sweep(const Schedule& schedule, const Pass& pass, Room& room) const {
  int next = 0;
  for (const auto [begin, end] : schedule.knots) {
    for (; next < begin; ++next) solve(schedule.cells[next], pass, room);
    settle(std::span(schedule.cells).subspan(begin, end - begin), pass, room);
    next = end;
  }
  for (; next < std::ssize(schedule.cells); ++next) solve(schedule.cells[next], pass, room);
}

template <class Value>
void MappedMesh<Value>::solve(int cell, const Pass& pass, Room& room) const {
  const std::ptrdiff_t first = std::ptrdiff_t{cell} * space_.element.points();
  Value* faces = pass.values + space_.points();
  MappedProblem<Value> problem;
  problem.source = pass.values + first;
  problem.edge = &room.edge[first];
  problem.losses = pass.losses.from(first);
  problem.f = &room.f[first];
  problem.leaving = &room.ends[cell];
  for (int side = 0; side < sides_; ++side) {
    const Mesh::Link& beyond = link(cell, side);
    for (int line = 0; line < lines_; ++line) {
      problem.entering[side][line] =
          beyond.cell != Mesh::none
              ? room.ends[beyond.cell][beyond.side][beyond.reversed ? lines_ - 1 - line : line]
          : beyond.face != Mesh::none ? faces[beyond.face * lines_ + line]
                                      : Value{};
    }
  }
  solver_(weights_, cells_[cell], pass.flight, problem);
  for (int side = 0; side < sides_; ++side) {
    const int face = link(cell, side).face;
    for (int line = 0; line < lines_ && face != Mesh::none; ++line) {
      Value& value = faces[face * lines_ + line];
      value = chosen(pass.flight.leaves(cells_[cell].areas[side][line]),
                     room.ends[cell][side][line], value);
    }
  }
}

// Gauss and Seidel's method, to and fro. It ends in a few rounds where only the nodes disagree.
template <class Value>
void MappedMesh<Value>::settle(std::span<const int> knot, const Pass& pass, Room& room) const {
  for (const int cell : knot) room.stale[cell] = 1;
  bool solved = true;
  for (int round = 0; round < most_rounds && std::exchange(solved, false); ++round) {
    for (std::size_t i = 0; i < knot.size(); ++i) {
      const int cell = knot[round % 2 == 0 ? i : knot.size() - 1 - i];
      if (std::exchange(room.stale[cell], 0) == 0) continue;
      const AtEnds<Value> was = room.ends[cell];
      solve(cell, pass, room);
      solved = true;
      for (int side = 0; side < sides_; ++side) {
        const int next = link(cell, side).cell;
        if (next == Mesh::none) continue;
        NodeLanes size{}, change{};
        for (int line = 0; line < lines_; ++line) {
          const Value now = room.ends[cell][side][line];
          size += magnitude(now);
          change += pass.flight.leaves(cells_[cell].areas[side][line])
                        ? magnitude(now - was[side][line])
                        : NodeLanes{};
        }
        if (any_lane(change > settled_share * size)) room.stale[next] = 1;
      }
    }
  }
}

template class MappedMesh<NodeLanes>;
template class MappedMesh<ComplexLanes>;

}  // namespace rarefy
