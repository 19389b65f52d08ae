#include "space/meshing/generate.hpp"

#include <fmt/format.h>

#include <map>

#include "base/core/errors.hpp"
#include "space/meshing/front.hpp"
#include "space/meshing/pairing.hpp"
#include "space/meshing/plane.hpp"
#include "space/meshing/retiling.hpp"

namespace rarefy {
namespace {

/// A corner juts into the gas if that fills more than this round it, counting its mirror image.
constexpr double jutting_angle = 210 * degree;
/// The cells beside a short border, over its length.
constexpr double beside_short_border = 2;
/// A curved cell that is less even than this is made again, smaller.
constexpr double least_curved_evenness = 0.1;
constexpr int most_attempts = 8, improving_passes = 4;
/// The side of Gmsh's triangles, over that of the quadrilaterals that pairs of them make.
constexpr double triangle_size = 1.25;

[[noreturn]] void refuse_shapes(const Point& place, std::string_view cause) {
  throw InputError(
      fmt::format("domain.solids: cannot mesh the gas near ({:.6g}, {:.6g}): {}; where solids "
                  "nearly touch, let them overlap or move them apart",
                  place[0], place[1], cause));
}

class Generator {
 public:
  Generator(const Geometry& geometry, const CellSizes& sizes)
      : wanted_(sizes),
        borders_(borders_of(geometry)),
        conditions_(conditions_of(geometry)),
        origin_{geometry.edges[0].front(), geometry.edges[1].front()},
        span_(
            std::max(geometry.edges[0].back() - origin_[0], geometry.edges[1].back() - origin_[1])),
        widest_(std::min(sizes.widest, span_)),
        sizes_(widest_, sizes.growth) {}

  CellMesh run() {
    if (borders_.all.empty()) throw InputError("domain.solids: the solids leave no room for gas");
    limit_at_borders();
    sizes_.fit_gaps(borders_.all);
    divide_borders();
    limit_at_corners();
    for (int attempt = 1;; ++attempt) {
      divide_borders();
      pave_rings(mesh_, front_, sizes_, widest_);
      const int first_free = static_cast<int>(mesh_.vertices.size());
      const int paved = static_cast<int>(mesh_.cells.size());
      fill_front();
      for (int pass = 0; pass < improving_passes; ++pass) {
        pair_triangles(mesh_);
        relax_vertices(mesh_, first_free);
        retile(mesh_, sizes_, paved, first_free);
      }
      if (!shrink_poor_cells(attempt == most_attempts)) break;
    }
    drop_unused_vertices(mesh_);
    order_cells(mesh_);
    return mesh_;
  }

 private:
  [[nodiscard]] bool is(std::optional<int> surface, BoundaryType type) const {
    return surface && *surface != CellMesh::inner && conditions_[*surface].type == type;
  }

  void limit_at_borders() {
    for (const Border& border : borders_.all) {
      double size = beside_short_border * border.length();
      if (border.circle)
        size = std::min(size, 2 * pi * border.circle->radius / wanted_.round_circle);
      if (is(border.surfaces[0], BoundaryType::wall) ||
          is(border.surfaces[1], BoundaryType::wall)) {
        size = std::min(size, wanted_.at_walls);
      }
      sizes_.limit_along(border, size);
    }
  }

  void limit_at_corners() {
    const auto mirror = [&](const Side& side) {
      return side.surface == CellMesh::inner || is(side.surface, BoundaryType::specular);
    };
    const auto chord = [&](const Side& side) {
      return mesh_.vertices[side.to] - mesh_.vertices[side.from];
    };
    for (const Side& side : front_) {
      const Side& next = side_after(mesh_, front_, side);
      const double angle = chord_angle(mesh_, side, next) +
                           turn(chord(side), last_slope(mesh_, side)) -
                           turn(chord(next), first_slope(mesh_, next));
      const bool walled =
          is(side.surface, BoundaryType::wall) || is(next.surface, BoundaryType::wall);
      if (walled && angle * (mirror(side) || mirror(next) ? 2 : 1) > jutting_angle) {
        sizes_.limit_at(mesh_.vertices[side.to], wanted_.at_corners);
      }
    }
  }

  /// Starts the mesh afresh.
  void divide_borders() {
    mesh_ = {.vertices = borders_.vertices, .cells = {}};
    front_.clear();
    for (const Border& border : borders_.all) {
      std::vector<double> shares = sizes_.divide(border);
      shares.push_back(1);
      Side side{.to = border.from};
      double last = 0;
      for (const double share : shares) {
        if (share < 1) mesh_.vertices.push_back(border.at(share));
        side = {side.to, share < 1 ? static_cast<int>(mesh_.vertices.size()) - 1 : border.to};
        if (border.circle)
          side.bulge = border.at((last + share) / 2) - point_along(mesh_, side, 0.5);
        last = share;
        for (const int hand : {0, 1}) {
          if (!border.surfaces[hand]) continue;
          side.surface = *border.surfaces[hand];
          front_.push_back(hand == 0 ? side : side.reversed());
        }
      }
    }
  }

  [[nodiscard]] GmshMesh triangulate() const {
    SizeField sizes = sizes_;
    for (const Side& side : front_) {
      const Border place{mesh_.vertices[side.from], mesh_.vertices[side.to]};
      const double size = beside_short_border * place.length();
      if (size < sizes(place.at(0.5))) sizes.limit_along(place, size);
    }
    std::vector<Point> points;
    points.reserve(mesh_.vertices.size());
    for (const Point& vertex : mesh_.vertices) points.push_back((1 / span_) * (vertex - origin_));
    return gmsh_triangulate(points, regions_within(mesh_, front_), [&](const Point& point) {
      return triangle_size * sizes(origin_ + span_ * point) / span_;
    });
  }

  void fill_front() {
    if (front_.empty()) return;
    const GmshMesh filling = triangulate();
    if (!filling.error.empty()) {
      const auto size = [&](const Side& side) { return norm(first_slope(mesh_, side)); };
      refuse_shapes(mesh_.vertices[std::ranges::min_element(front_, {}, size)->from],
                    fmt::format("Gmsh failed ({})", filling.error));
    }
    for (std::size_t node = mesh_.vertices.size(); node < filling.nodes.size(); ++node) {
      mesh_.vertices.push_back(origin_ +
                               span_ * Point{filling.nodes[node][0], filling.nodes[node][1]});
    }
    std::map<std::pair<int, int>, Side> open;
    for (const Side& side : front_) open[{side.from, side.to}] = side;
    for (const GmshMesh::Block& block : filling.blocks) {
      for (std::size_t i = 0; block.dimension == 2 && i < block.nodes.size(); i += 3) {
        add_triangle({block.nodes[i], block.nodes[i + 1], block.nodes[i + 2]}, open);
      }
    }
    if (!open.empty()) refuse_shapes(mesh_.vertices[open.begin()->second.from], "Gmsh left a hole");
  }

  /// `open` has the sides that still lack a cell on their left.
  void add_triangle(std::array<int, 3> corners, std::map<std::pair<int, int>, Side>& open) {
    const auto at = [&](int k) { return mesh_.vertices[corners[k]]; };
    if (cross(at(1) - at(0), at(2) - at(0)) < 0) std::swap(corners[1], corners[2]);
    std::array<Side, 3> sides;
    for (int k = 0; k < 3; ++k) {
      sides[k] = {corners[k], corners[(k + 1) % 3]};
      if (const auto known = open.extract({sides[k].from, sides[k].to})) {
        sides[k] = known.mapped();
      } else {
        open[{sides[k].to, sides[k].from}] = sides[k].reversed();
      }
    }
    mesh_.cells.push_back(cell_within(mesh_, sides));
  }

  /// Whether another attempt is needed. The cell in a cusp is uneven at any size.
  bool shrink_poor_cells(bool last) {
    const Adjacency adjacency(mesh_);
    bool again = false;
    for (int index = 0; index < std::ssize(mesh_.cells); ++index) {
      const CellMesh::Cell& cell = mesh_.cells[index];
      const double even = evenness(mesh_, cell);
      if (last && even <= 0) refuse_shapes(mesh_.vertices[cell.corners[0]], "a cell is inverted");
      int bounded = 0;
      for (int k = 0; k < 4; ++k) {
        const Side side = adjacency.side({index, k});
        if (side.from != side.to &&
            (side.surface != CellMesh::inner || !adjacency.across({index, k})))
          ++bounded;
      }
      const bool lenient = bounded > 1 || cell.bulges == std::array<Point, 4>{};
      if (last || even > (lenient ? 0 : least_curved_evenness)) continue;
      again = true;
      for (const Side& side : sides_of(cell)) {
        if (side.bulge == Point{} && !lenient) continue;
        sizes_.limit_at(point_along(mesh_, side, 0.5), 0.6 * norm(first_slope(mesh_, side)));
      }
    }
    return again;
  }

  CellSizes wanted_;
  Borders borders_;
  std::vector<Condition> conditions_;
  Point origin_;
  double span_, widest_;
  SizeField sizes_;
  CellMesh mesh_;
  Front front_;
};

}  // namespace

CellMesh generate_cells(const Geometry& geometry, const CellSizes& sizes) {
  return Generator(geometry, sizes).run();
}

}  // namespace rarefy
