#include "setup/planner/cell_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "setup/planner/linear_plan.hpp"
#include "setup/planner/planner.hpp"
#include "setup/planner/targets.hpp"
#include "space/mesh/mesh.hpp"
#include "space/meshing/exterior.hpp"
#include "space/meshing/generate.hpp"
#include "space/meshing/refine.hpp"

namespace rarefy {
namespace {

/// A mesh file with this many cells has them to spare for straight lines of degree 1.
constexpr int plentiful_cells = 1500;
/// Beyond it, not even the mesh would be made in a moment.
constexpr double most_drawn_cells = 1e6;

void require_few(double cells, const char* key) {
  if (cells <= most_drawn_cells) return;
  throw InputError(
      fmt::format("domain.meshing.{}: makes {:.3g} cells, and the limit is {:g}; ask for fewer",
                  key, cells, most_drawn_cells));
}

void set_cells(Geometry& geometry, CellMesh cells) {
  geometry.cells = std::make_shared<const CellMesh>(std::move(cells));
}

/// The shorter side of a box that has two.
double breadth_of(const Bounds& bounds) {
  const double width = bounds.ranges[0].length(), height = bounds.ranges[1].length();
  return width > 0 && height > 0 ? std::min(width, height) : std::max(width, height);
}

/// The size of the flow's features along a surface. A body on a mirror or the axis has two halves.
double feature_of(const Surface& solid) {
  return solid.outline.circle
             ? std::min(2 * solid.outline.circle->radius, 2 * breadth_of(solid.bounds))
             : breadth_of(solid.bounds);
}

class CellPlanner {
 public:
  CellPlanner(const Case& problem, const Survey& survey, const Plan& plan)
      : problem_(problem),
        given_(problem.meshing),
        survey_(survey),
        plan_(plan),
        targets_(targets_of(problem.accuracy).cells) {
    for (int a = 0; a < 2; ++a) domain_.ranges[a] = problem.axes[a].range;
    if (!plan.solve.steady) transient_ = transient_widths(problem, survey, plan.scales);
    if (plan.linear) transient_ = wave_widths(problem, survey, plan, CellTargets::order);
  }

  /// All of the recipe that shapes the first cells.
  [[nodiscard]] MeshRecipe sizes() const {
    const double length = std::max(domain_.ranges[0].length(), domain_.ranges[1].length());
    double widest = std::min({2 * breadth_of(domain_), length}) / targets_.across;
    // Gas that a force presses against a wall thins by e in each scale height.
    const double height = square(plan_.scales.coldest) /
                          std::hypot(problem_.acceleration[0], problem_.acceleration[1]);
    if (!survey_.any(&AxisSurvey::periodic))
      widest = std::min(widest, std::max(2 * height / targets_.across, widest / 4));
    widest = std::min(widest, transient_.anywhere);
    double feature = breadth_of(domain_);
    for (const Surface& solid : plan_.geometry.solids) {
      if (!solid.outline.circle) feature = std::min(feature, feature_of(fitted(solid)));
    }
    return {.widest = given_.widest.value_or(widest),
            .at_corners = given_.at_corners.value_or(feature / targets_.across),
            .growth = given_.growth.value_or(targets_.growth),
            .round_circle = given_.round_circle.value_or(targets_.round_circle)};
  }

  /// Knudsen layers lie along walls, and along an opening that a wall meets.
  [[nodiscard]] std::vector<double> layers(const Mesh& mesh) const {
    if (given_.layers) return *given_.layers;
    const std::size_t count = mesh.surfaces().size();
    std::vector<double> lengths(count);
    std::vector<bool> walled(plan_.geometry.cells->vertices.size()), layered(count);
    for_each_side([&](int surface, int from, int to) {
      const Point &p = plan_.geometry.cells->vertices[from],
                  &q = plan_.geometry.cells->vertices[to];
      lengths[surface] += std::hypot(q[0] - p[0], q[1] - p[1]);
      if (mesh.surfaces()[surface].condition.type == BoundaryType::wall)
        walled[from] = walled[to] = true;
    });
    for_each_side([&](int surface, int from, int to) {
      const Condition& condition = mesh.surfaces()[surface].condition;
      const bool kinetic = condition.type != BoundaryType::specular &&
                           condition.type != BoundaryType::periodic &&
                           condition.type != BoundaryType::outflow && !condition.vessel;
      if (kinetic && (walled[from] || walled[to])) layered[surface] = true;
    });
    std::vector<double> widths(count, unbounded);
    const std::size_t first_solid = count - plan_.geometry.solids.size();
    for (std::size_t s = 0; s < count; ++s) {
      // A closed curve is about pi times as long as it is wide.
      const double own = s >= first_solid ? feature_of(fitted(mesh.surfaces()[s])) : lengths[s] / 2;
      if (layered[s]) widths[s] = first_width(std::min(own, breadth_of(domain_)));
    }
    return widths;
  }

  [[nodiscard]] double layer_growth() const {
    return given_.layer_growth.value_or(targets_.layer_growth);
  }

 private:
  [[nodiscard]] Surface fitted(Surface solid) const {
    for (int a = 0; a < 2; ++a) {
      if (!std::isfinite(solid.bounds.ranges[a].length()))
        solid.bounds.ranges[a] = domain_.ranges[a];
    }
    return solid;
  }

  /// Calls visit(surface, from, to) for each side that lies on one.
  template <class Visit>
  void for_each_side(Visit visit) const {
    for (const CellMesh::Cell& cell : plan_.geometry.cells->cells) {
      for (int k = 0; k < 4; ++k) {
        if (cell.surfaces[k] != CellMesh::inner)
          visit(cell.surfaces[k], cell.corners[k], cell.corners[(k + 1) % 4]);
      }
    }
  }

  [[nodiscard]] double first_width(double feature) const {
    constexpr double thinnest_share = 1e-3;
    return std::min(targets_.first_layer(feature, plan_.scales.shortest_path),
                    std::max(transient_.at_wall, thinnest_share * feature));
  }

  const Case& problem_;
  const MeshSettings& given_;
  const Survey& survey_;
  const Plan& plan_;
  CellTargets targets_;
  Bounds domain_;
  TransientWidths transient_;
};

/// Of a geometry that has only its drawn cells.
void split_drawn(const std::vector<int>& cells, Geometry& geometry) {
  const std::size_t count = geometry.cells->cells.size();
  require_few(static_cast<double>(count + 3 * (cells.empty() ? count : cells.size())), "refine");
  std::vector<bool> marked(count);
  for (const int cell : cells) marked[cell] = true;
  set_cells(geometry, cells.empty() ? quartered(*geometry.cells) : refined(geometry, marked));
}

}  // namespace

void plan_cells(const Case& problem, const Survey& survey, Plan& plan) {
  Geometry& geometry = plan.geometry;
  MeshRecipe& recipe = plan.recipe;
  const CellPlanner planner(problem, survey, plan);
  if (problem.mesh) {
    geometry.cells = problem.mesh->cells;
  } else {
    recipe = planner.sizes();
    require_few(
        problem.axes[0].range.length() * problem.axes[1].range.length() / square(recipe.widest),
        "widest");
    set_cells(geometry, generate_cells(geometry, {.widest = recipe.widest,
                                                  .at_corners = recipe.at_corners,
                                                  .growth = recipe.growth,
                                                  .round_circle = recipe.round_circle}));
  }
  const bool plentiful = problem.mesh && drawn_count(geometry) > plentiful_cells;
  recipe.layers = planner.layers(Mesh(geometry));
  recipe.layer_growth = planner.layer_growth();
  set_cells(geometry, with_layers(geometry, recipe.layers, recipe.layer_growth));
  for (const std::vector<int>& cells : problem.meshing.refinements) {
    if (!cells.empty() && std::ranges::max(cells) >= drawn_count(geometry)) {
      plan.warnings.push_back(fmt::format(
          "domain.meshing.refine.{}: names cell {} of a mesh that has {}, so refining stops there; "
          "remove domain.meshing, and the run will refine afresh",
          recipe.refinements.size(), std::ranges::max(cells), drawn_count(geometry)));
      break;
    }
    split_drawn(cells, geometry);
    recipe.refinements.push_back(cells);
  }
  extend_beyond_vessels(geometry);
  plan.solve.order = problem.solve.order.value_or(plentiful ? 1 : CellTargets::order);
  plan.output.subdivisions = problem.output.subdivisions.value_or(usual_subdivisions(plan));
}

void split_cells(const std::vector<int>& cells, Plan& plan) {
  set_cells(plan.geometry, drawn_cells(*plan.geometry.cells));
  split_drawn(cells, plan.geometry);
  extend_beyond_vessels(plan.geometry);
  plan.recipe.refinements.push_back(cells);
}

}  // namespace rarefy
