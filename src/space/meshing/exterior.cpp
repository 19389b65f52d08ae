#include "space/meshing/exterior.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "space/mesh/surroundings.hpp"
#include "space/mesh/vessels.hpp"
#include "space/meshing/borders.hpp"
#include "space/meshing/rays.hpp"

namespace rarefy {
namespace {

/// Of a layer outside over the one before. The ratio rises from layer to layer, since less and less
/// of the flow's disturbance lies beyond.
double growth_of(const Geometry::Reach& reach, std::size_t layer) {
  const auto passed = static_cast<double>(layer);
  return reach.gentle ? 1.7 + passed / 10 : 3 + passed;
}

/// In creeping flow each layer holds less of the flow than the last, but its upwind fluxes are as
/// much more viscous. So all add the same error to a drag: the size over the free path, times about
/// the sixth power of the logarithm of their ratio.
double creeping_growth(const Geometry::Reach& reach) {
  return std::clamp(std::exp(1.3 * std::pow(reach.path / reach.size, 1.0 / 6)), 1.3, 2.5);
}

/// Where the fewest layers end that reach a distance, after a cell of this width.
std::vector<double> layers_out_to(const Geometry::Reach& reach, double distance, double width) {
  std::vector<double> ends;
  double end = 0;
  while (end < std::min(distance, reach.creeping))
    ends.push_back(end += width *= creeping_growth(reach));
  for (std::size_t layer = 0; end < distance; ++layer)
    ends.push_back(end += width *= growth_of(reach, layer));
  const double shrink = distance / ends.back();
  // The shortfall is shared among the layers, so that each grows by about the same ratio.
  for (std::size_t i = 0; i < ends.size(); ++i) {
    ends[i] *= std::pow(shrink, static_cast<double>(i + 1) / static_cast<double>(ends.size()));
  }
  ends.back() = distance;
  for (std::size_t i = ends.size(); reach.halved && i-- > 0;) {
    const double middle = i == 0 ? ends[0] / 2 : std::sqrt(ends[i - 1] * ends[i]);
    ends.insert(ends.begin() + static_cast<std::ptrdiff_t>(i), middle);
  }
  return ends;
}

/// How far the gas goes on beyond a face of this size.
double distance_beyond(Geometry& geometry, double size) {
  constexpr double least_reach = 10;
  const double distance =
      std::min(geometry.reach.sizes * size, std::max(geometry.reach.allowed, least_reach * size));
  geometry.reach.size = std::max(geometry.reach.size, size);
  geometry.reach.distance = std::max(geometry.reach.distance, distance);
  return distance;
}

void extend_box(Geometry& geometry) {
  geometry.beyond = {};
  const Mesh drawn(geometry);
  const Surroundings surroundings(drawn);
  for (int side = 0; side < 6; ++side) {
    if (!surroundings.extends(side)) continue;
    const std::vector<double>& edges = drawn.edges(side / 2);
    const double width = side % 2 == 0 ? edges[1] - edges[0] : edges.back() - edges.end()[-2];
    const bool to_axis = geometry.axisymmetric && side == side_index(1, 0);
    geometry.beyond[side] = layers_out_to(
        geometry.reach, to_axis ? edges[0] : distance_beyond(geometry, surroundings.size()), width);
  }
}

void extend_cells(Geometry& geometry) {
  CellMesh mesh = drawn_cells(*geometry.cells);
  const std::vector<Condition> conditions = conditions_of(geometry);
  for (const Outlet& outlet : outlets_of(mesh, geometry)) {
    const Condition& vessel = conditions[outlet.vessel];
    const double before_first = outlet.spacing / growth_of(geometry.reach, 0);
    if (!add_outer_cells(
            mesh, outlet,
            layers_out_to(geometry.reach, distance_beyond(geometry, outlet.size), before_first))) {
      throw InputError(fmt::format(
          "boundaries: the vessel `{}` is hollow, so that the gas beyond it has no room to spread; "
          "draw it straight or bulging outward, or make it a `reservoir`",
          vessel.name));
    }
    const auto below_axis = [](const Point& vertex) { return vertex[1] < 0; };
    if (geometry.axisymmetric && std::ranges::any_of(mesh.vertices, below_axis))
      refuse_facing_axis(vessel);
  }
  geometry.cells = std::make_shared<const CellMesh>(std::move(mesh));
}

}  // namespace

void extend_beyond_vessels(Geometry& geometry) {
  const auto has_vessel = [](const std::vector<Surface>& patches) {
    return std::ranges::any_of(patches, [](const Surface& one) { return one.condition.vessel; });
  };
  if (!std::ranges::any_of(geometry.sides, has_vessel)) return;
  (geometry.cells == nullptr ? extend_box : extend_cells)(geometry);
}

CellMesh drawn_cells(const CellMesh& mesh) {
  CellMesh drawn = mesh;
  std::erase_if(drawn.cells, [](const CellMesh::Cell& cell) { return cell.outside; });
  drop_unused_vertices(drawn);
  return drawn;
}

}  // namespace rarefy
