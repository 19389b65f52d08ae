#pragma once

#include <array>
#include <vector>

#include "base/core/aligned.hpp"
#include "physics/velocity/basis.hpp"
#include "solvers/sweep/cell_matrix.hpp"

namespace rarefy {

/// A part of each axis of the grid.
using NodeSpans = std::array<NodeRun, 3>;

/// Nodes of one octant that cross a mesh of boxes together, few enough to stay in the cache. They
/// are some strips of the plane across x, each a vector of lanes, at every v_x of the octant. Spare
/// lanes repeat a node, and have no weight. A chunk's values lie strip by strip, and within a strip
/// by v_x.
template <class Real>
class NodeChunk {
 public:
  /// Its values are f over `unit`.
  NodeChunk(const MomentBasis& basis, const NodeSpans& octant, NodeRun strips, double unit = 1);

  [[nodiscard]] int size() const { return static_cast<int>(nodes_.size()); }
  [[nodiscard]] const Real* velocities(int axis) const { return velocities_[axis].data(); }
  /// The parts of one of Gains' rows of factors that it reads.
  [[nodiscard]] const NodeSpans& factors_used() const { return factors_used_; }

  /// Sets the values to a polynomial in the basis, times the factors of one of Gains' rows.
  void set_product(const double* factors, const MomentVector& polynomial, Real* values) const;
  /// Adds all 14, whatever the grid's symmetry says of them.
  void add_moments(const Real* values, MomentVector& moments) const;

  /// Asks memory for its nodes in a component's row.
  void fetch(const double* row) const;
  /// From a component's row, and to it.
  void gather(const double* row, Real* values, double multiple = 1) const;
  void scatter(const Real* values, double* row) const;
  /// To the nodes that have the opposite velocity along an axis.
  void scatter_image(int axis, const Real* values, double* row) const;

 private:
  using Lanes = BoxLanes<Real>;
  static constexpr int lanes = box_lanes<Real>;

  struct Strip {
    Lanes y{}, z{}, weight{};  ///< xi, and the quadrature's weight
    std::array<int, lanes> y_factor{}, z_factor{};
    bool consecutive = true;  ///< its nodes are, in a row
  };
  struct Layer {
    Real x = 0;
    std::array<Real, max_degree + 1> weights{};  ///< times each power of xi_x
  };

  double unit_;
  NodeSpans factors_used_;
  std::vector<Strip> strips_;
  std::vector<Layer> layers_;
  std::vector<int> nodes_;
  std::array<std::vector<int>, 3> images_;
  std::array<Buffer<Real>, 3> velocities_;
};

}  // namespace rarefy
