#pragma once

#include <array>
#include <memory>
#include <vector>

#include "base/core/bounds.hpp"
#include "physics/settings/condition.hpp"
#include "physics/settings/outline.hpp"
#include "space/mesh/cell_mesh.hpp"

namespace rarefy {

/// A patch of one of the domain's sides, or a solid.
struct Surface {
  Bounds bounds;  ///< a solid with no width along one axis is a thin plate
  Condition condition;
  Outline outline{};  ///< `bounds` then enclose its part of the domain
};

/// All that a Mesh is made from: a box that is cut along each axis, or else the `cells` themselves.
/// Surfaces are numbered through the sides, and then the solids.
struct Geometry {
  std::vector<std::vector<double>> edges;  ///< for each axis of space; none in a homogeneous case
  /// The axes along which the flow can vary. Each of the others is solved as one cell with no flux.
  std::vector<int> varying;
  /// By side_index(): the patches that tile each side. A periodic side has one.
  std::array<std::vector<Surface>, named_side + 1> sides;
  std::vector<Surface> solids;  ///< their edges are edges of cells; a later one overrides
  bool axisymmetric = false;    ///< about the x axis, with y for the radius and z for the azimuth
  /// If there are any, `edges` hold only the ends of the drawn domain, and both axes vary.
  std::shared_ptr<const CellMesh> cells;
  /// For a box with vessels: how far beyond each side the further layers of cells end, ascending.
  std::array<std::vector<double>, 6> beyond;
  /// Of the cells beyond vessels.
  struct Reach {
    double sizes = 300;          ///< how far they should go, in sizes of the face
    double allowed = unbounded;  ///< the farthest that they may go
    bool gentle = false;         ///< they grow slowly, for a flow that fades slowly
    bool halved = false;         ///< each layer is split in two
    /// Out to this distance the flow creeps, and fades only as its inverse; `path` is its free
    /// path.
    double creeping = 0, path = unbounded;
    double distance = 0, size = 0;  ///< how far they do go, and the size of the largest face
  } reach{};
  /// A box's cells are numbered by halving it again and again, so that ranks can divide it in every
  /// direction. Otherwise they go layer by layer, as marching needs.
  bool tiled = false;

  [[nodiscard]] int dimensions() const { return static_cast<int>(edges.size()); }
  /// Whether its cells are anything but boxes in flat space.
  [[nodiscard]] bool mapped() const { return axisymmetric || cells != nullptr; }
};

/// Of a box's edges along an axis, ascending: those at which a patch, a solid or one of the
/// `others` ends.
std::vector<double> held_edges(const Geometry& geometry, int axis, std::vector<Bounds> others = {});

inline bool meets_vacuum(const Geometry& geometry) {
  for (const std::vector<Surface>& side : geometry.sides) {
    for (const Surface& patch : side) {
      if (patch.condition.type == BoundaryType::vacuum) return true;
    }
  }
  return false;
}

}  // namespace rarefy
