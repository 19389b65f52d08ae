#pragma once

#include <array>

#include "solvers/sweep/complex_lanes.hpp"
#include "solvers/sweep/sweeper.hpp"

namespace rarefy {

/// A value at each end of each of a cell's lines: by side, counting varying axes alone, then line.
template <class Value>
using AtEnds = std::array<std::array<Value, 4>, 4>;

/// The shape of one cell, as the terms of line_terms.hpp need it.
struct MappedCell {
  MappedCell(const Discretisation& space, int cell);

  std::array<double, 16> volumes{};
  std::array<double, 16> curvatures{};  ///< 1 / r; 0 in flat space
  std::array<std::array<Point, 16>, 2> sections{};
  AtEnds<Point> areas{};
};

/// The nodes that cross the mesh together.
struct LaneFlight {
  std::array<NodeLanes, 3> velocity{};
  std::array<NodeLanes, 2> heading{};  ///< decides what lies upwind; as a rule, the velocity
  /// The turning term is own x f - before x edge, over r.
  NodeLanes own{}, before{};

  [[nodiscard]] auto leaves(const Point& area) const {
    return heading[0] * area[0] + heading[1] * area[1] > 0;
  }
};

/// What multiplies f in its equation. A Value is NodeLanes, or for an oscillation ComplexLanes.
template <class Value>
struct Losses;

/// nu, from one point to the next.
template <>
struct Losses<NodeLanes> {
  const Frequency* frequencies = nullptr;
  std::ptrdiff_t stride = 1;

  [[nodiscard]] Losses from(std::ptrdiff_t point) const {
    return {frequencies + point * stride, stride};
  }
  [[nodiscard]] Losses in_pass(int /*pass*/) const { return *this; }
  [[nodiscard]] NodeLanes at(int point, const LaneFlight& flight) const {
    const Frequency& nu = frequencies[point * stride];
    const auto [vx, vy, vz] = flight.velocity;
    const NodeLanes x = vx - nu.centre[0], y = vy - nu.centre[1], z = vz - nu.centre[2];
    return nu.least + nu.growth * (x * x + y * y + z * z);
  }
};

/// nu + i omega in uniform gas, from one of a bundle's passes to the next.
template <>
struct Losses<ComplexLanes> {
  const NodeLanes* rates = nullptr;
  double omega = 0;

  [[nodiscard]] Losses from(std::ptrdiff_t /*point*/) const { return *this; }
  [[nodiscard]] Losses in_pass(int pass) const { return {rates + pass, omega}; }
  [[nodiscard]] NodeLanes at(int /*point*/, const LaneFlight& /*flight*/) const { return *rates; }
};

/// Each array but `entering` and `leaving` starts at the cell's first point.
template <class Value>
struct MappedProblem {
  const Value *source = nullptr, *edge = nullptr;
  Losses<Value> losses;
  AtEnds<Value> entering;
  Value* f = nullptr;
  AtEnds<Value>* leaving = nullptr;
};

/// An element's slopes, and its points' shares in a line's two ends.
struct LineWeights {
  explicit LineWeights(const Element& element);
  std::array<std::array<double, 4>, 4> slopes{};
  std::array<std::array<double, 4>, 2> ends{};
};

template <class Value>
using MappedSolver = void (*)(const LineWeights&, const MappedCell&, const LaneFlight&,
                              const MappedProblem<Value>&);

/// The solver compiled for this many axes and points along each.
template <class Value>
MappedSolver<Value> mapped_solver(int axes, int side);

}  // namespace rarefy
