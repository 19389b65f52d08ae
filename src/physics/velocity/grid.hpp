#pragma once

#include <algorithm>
#include <array>
#include <numbers>
#include <vector>

#include "base/core/vector.hpp"
#include "physics/velocity/polar_plane.hpp"

namespace rarefy {

inline constexpr int max_axis_nodes = 512;

/// The collision radius R over the smallest half-width L: less loses collisions, more aliases.
inline constexpr double radius_share = 0.83;

/// The share of the box that half-range nodes span; beyond it f is negligible.
inline constexpr double node_share = 0.85;

/// One axis of the periodic box, and how f is kept along it. The default is an absent axis.
struct AxisShape {
  int modes = 1;
  double centre = 0;
  double half_width = 0.5;
  int side_nodes = 0;    ///< Gauss nodes each side of v = 0 on average; 0: the modes' own grid
  bool crowded = false;  ///< v ~ t^2, which resolves grazing molecules
  bool mirrored = true;  ///< f is even in v, and only v > 0 is kept
  /// Draws the nodes toward `focus`: a half-width away they lie sqrt(1 + stretch^2) times as far
  /// apart. They are then no box's modes, and each point needs a box of its own.
  double stretch = 0;
  double focus = 0;
  /// Set on y and z together: f depends on the speed across x alone, and is kept on modes / 2
  /// radii.
  bool radial = false;
  /// Gauss's nodes under a Maxwellian with a thermal speed of spacing(): `side_nodes` on each side
  /// of zero, or failing those `modes` in all. A model operator needs only four.
  bool hermite = false;
  /// Set on y and z together: the plane across x is polar, with `side_nodes` rings and this many
  /// angles in each quadrant. Its `modes` are those through which collisions see it.
  int angles = 0;

  [[nodiscard]] double spacing() const { return 2 * half_width / modes; }
  /// How far the half-range nodes reach from the centre.
  [[nodiscard]] double extent() const { return node_share * half_width; }
  /// The nodes a side whose widest gap is 1.1 spacings. With fewer, collisions are unstable.
  [[nodiscard]] double stable_side_nodes() const {
    return (crowded ? 1.8 : 1.4) * extent() / spacing();
  }
  /// A point of the modes' grid. They are cell centres, so that a mirror maps the grid to itself.
  [[nodiscard]] double point(int index) const {
    return centre + (index + 0.5 - 0.5 * modes) * spacing();
  }
  bool operator==(const AxisShape&) const = default;
};

/// By itself, an axis of a polar plane holds the rings.
struct VelocityAxis {
  explicit VelocityAxis(const AxisShape& axis_shape = {});

  [[nodiscard]] int size() const { return static_cast<int>(nodes.size()); }
  /// A node's velocity; on a radial axis, its radius.
  [[nodiscard]] double speed(int node) const {
    return nodes[node] * (shape.radial ? std::numbers::sqrt2 : 1);
  }
  [[nodiscard]] double fastest() const;
  /// The width that a node stands for.
  [[nodiscard]] double gap(int node) const;

  AxisShape shape;
  std::vector<double> nodes;    ///< ascending
  std::vector<double> weights;  ///< a mirrored node counts for its image too
  int negative = 0;             ///< how many nodes lie below zero
};

/// Consecutive nodes.
struct NodeRun {
  int begin = 0;
  int count = 0;
};

/// The nodes on which f is kept: a tensor product, with v_z running fastest.
///
/// On a cylindrical grid the plane across x is polar, with one angle in the quadrant that the two
/// mirrors leave: 45 degrees. Each ring is then one node with v_y = v_z, the y axis holds those,
/// and the z axis has a single node that stands for the angle. Every moment of the basis is exact
/// there.
///
/// On a polar grid the y axis holds the v_y of every node of a PolarPlane, and the z axis again has
/// a single node.
class VelocityGrid {
 public:
  /// `swap_yz`: f does not change when v_y and v_z trade places.
  explicit VelocityGrid(const std::array<AxisShape, 3>& shapes, bool swap_yz = false);

  [[nodiscard]] const VelocityAxis& operator[](int axis) const { return axes_[axis]; }
  [[nodiscard]] int dimensions() const { return axes_[2].shape.modes > 1 ? 3 : 2; }
  [[nodiscard]] bool cylindrical() const { return axes_[1].shape.radial; }
  [[nodiscard]] bool polar() const { return axes_[1].shape.angles > 0; }
  [[nodiscard]] const PolarPlane& plane() const { return plane_; }
  /// How many axes have nodes of their own.
  [[nodiscard]] int factors() const { return cylindrical() || polar() ? 2 : dimensions(); }
  /// The axis whose nodes give a component of the velocity.
  [[nodiscard]] int factor_of(int component) const {
    return component == 2 && (cylindrical() || polar()) ? 1 : component;
  }
  [[nodiscard]] bool swap_yz() const { return swap_yz_; }
  [[nodiscard]] std::array<int, 3> counts() const {
    return {axes_[0].size(), axes_[1].size(), axes_[2].size()};
  }
  [[nodiscard]] int size() const { return static_cast<int>(weights_.size()); }
  /// The collision radius R.
  [[nodiscard]] double radius() const;
  /// The widest spacing of the modes' grid.
  [[nodiscard]] double spacing() const;
  /// What limits gas that moves at this velocity: that spacing, or the gaps of stretched nodes
  /// there.
  [[nodiscard]] double spacing_at(const Vector& velocity) const;

  /// One value for each node.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }
  [[nodiscard]] const std::vector<double>& velocities(int axis) const { return velocities_[axis]; }

  /// Calls action(node, |v - centre|^2) for every node, in a loop that vectorises.
  template <class Action>
  void for_each_speed(const Vector& centre, Action action) const {
    const double *x = velocities_[0].data(), *y = velocities_[1].data(), *z = velocities_[2].data();
    const Vector u = centre;
    const int nodes = size();
#pragma omp simd
    for (int v = 0; v < nodes; ++v) {
      action(v, square(x[v] - u[0]) + square(y[v] - u[1]) + square(z[v] - u[2]));
    }
  }

  /// The nodes whose velocity along each axis has the given sign (0: either), in runs of at most
  /// `longest`. Zero counts as positive.
  [[nodiscard]] std::vector<NodeRun> runs(const std::array<int, 3>& signs, int longest) const;
  /// The nodes that move along `axis` with the given sign.
  [[nodiscard]] std::vector<NodeRun> half(int axis, int sign) const;

 private:
  std::array<VelocityAxis, 3> axes_;
  bool swap_yz_;
  PolarPlane plane_;
  std::vector<double> weights_;
  std::array<std::vector<double>, 3> velocities_;
};

}  // namespace rarefy
