#include "setup/plan/storage.hpp"

#include <algorithm>
#include <string>
#include <utility>

namespace rarefy {
namespace {

/// Calls visit(name, numbers...) on each group of choices. docs/checkpoints.md lists them.
template <class AnyPlan, class Visit>
void visit_choices(AnyPlan& plan, Visit visit) {
  auto& s = plan.scales;
  visit("plan/scales", s.density, s.hottest, s.coldest, s.fastest, s.shortest_path, s.longest_path,
        s.shortest_time, s.longest_time, s.horizon, s.thickness, s.shock_thickness, s.diffusive,
        plan.accuracy.error, plan.accuracy.reach, plan.accuracy.step_control);
  for (int a = 0; a < 3; ++a) {
    auto& axis = plan.velocity.axes[a];
    visit(std::string("plan/velocity_") + axis_names[a], axis.modes, axis.centre, axis.half_width,
          axis.side_nodes, axis.crowded, axis.mirrored, axis.stretch, axis.focus, axis.radial);
  }
  if (plan.geometry.axisymmetric)
    visit("plan/angles", plan.velocity.axes[1].angles, plan.velocity.axes[2].angles);
  if (auto& r = plan.recipe; plan.geometry.cells)
    visit("plan/recipe", r.widest, r.at_corners, r.growth, r.round_circle, r.layer_growth);
  auto& c = plan.collision;
  visit("plan/collision", c.directions, c.tolerance, c.terms, c.precision, c.fftw,
        plan.velocity.swap_yz, c.boxes.local, c.boxes.reach, c.boxes.spacing, c.sampled);
  auto& solve = plan.solve;
  visit("plan/solve", solve.method, solve.time_step, solve.splitting, solve.step_control,
        solve.order, solve.tolerance, solve.corrected, plan.output.subdivisions);
  if (plan.linear) visit("plan/linear", plan.linear->degree);
  auto& e = plan.error;
  visit("plan/error", e.state, e.space, e.time, e.nodes, e.collisions, e.obstacle, e.worst,
        e.end_time);
}

std::string edges_name(int axis) { return std::string("plan/edges_") + axis_names[axis]; }

std::string beyond_name(int side) {
  return std::string("plan/beyond_") + axis_names[side / 2] + (side % 2 == 0 ? "_min" : "_max");
}

bool has_vessel(const Geometry& geometry) {
  return std::ranges::any_of(geometry.sides, [](const std::vector<Surface>& side) {
    return std::ranges::any_of(side, &Condition::vessel, &Surface::condition);
  });
}

/// Calls `visit` on each number of a cell.
template <class Cell, class Visit>
void visit_cell(Cell& cell, Visit visit) {
  for (auto& corner : cell.corners) visit(corner);
  for (auto& bulge : cell.bulges) std::ranges::for_each(bulge, visit);
  for (auto& surface : cell.surfaces) visit(surface);
  visit(cell.outside);
}

void save_cells(const CellMesh& mesh, const MeshRecipe& recipe, ArchiveWriter& archive) {
  std::vector<double> vertices, cells, rounds;
  for (const Point& vertex : mesh.vertices)
    vertices.insert(vertices.end(), vertex.begin(), vertex.end());
  for (const CellMesh::Cell& cell : mesh.cells)
    visit_cell(cell, [&](auto number) { cells.push_back(static_cast<double>(number)); });
  for (const std::vector<int>& marked : recipe.refinements) {
    rounds.insert(rounds.end(), marked.begin(), marked.end());
    rounds.push_back(-1);
  }
  archive.put("plan/vertices", vertices);
  archive.put("plan/cells", cells);
  archive.put("plan/layers", recipe.layers);
  archive.put("plan/refinements", rounds);
}

void load_cells(ArchiveReader& archive, Plan& plan) {
  CellMesh mesh;
  const std::vector<double> vertices = archive.get("plan/vertices"),
                            cells = archive.get("plan/cells");
  for (std::size_t i = 1; i < vertices.size(); i += 2)
    mesh.vertices.push_back({vertices[i - 1], vertices[i]});
  for (std::size_t next = 0; next < cells.size();) {
    visit_cell(mesh.cells.emplace_back(), [&]<class Number>(Number& number) {
      number = static_cast<Number>(cells.at(next++));
    });
  }
  plan.geometry.cells = std::make_shared<const CellMesh>(std::move(mesh));
  plan.recipe.layers = archive.get("plan/layers");
  plan.recipe.refinements.clear();
  std::vector<int> marked;
  for (const double cell : archive.get("plan/refinements")) {
    if (cell < 0) {
      plan.recipe.refinements.push_back(std::exchange(marked, {}));
    } else {
      marked.push_back(static_cast<int>(cell));
    }
  }
}

/// Each array follows its length. They are read in the order in which they were written.
class ListWriter final : public ArchiveWriter {
 public:
  void put(const std::string& /*name*/, std::span<const double> values) override {
    list.push_back(static_cast<double>(values.size()));
    list.insert(list.end(), values.begin(), values.end());
  }
  void put_part(const std::string& name, std::span<const double> part) override { put(name, part); }

  std::vector<double> list;
};

class ListReader final : public ArchiveReader {
 public:
  explicit ListReader(std::span<const double> list) : rest_(list) {}

  [[nodiscard]] bool lacks(const std::string& /*name*/) const override { return false; }
  std::vector<double> get(const std::string& /*name*/) override {
    const auto values = rest_.subspan(1, static_cast<std::size_t>(rest_[0]));
    rest_ = rest_.subspan(1 + values.size());
    return {values.begin(), values.end()};
  }
  void get_part(const std::string& name, std::size_t /*offset*/, std::span<double> part) override {
    std::ranges::copy(get(name), part.begin());
  }

 private:
  std::span<const double> rest_;
};

}  // namespace

std::vector<double> listed_choices(const Plan& plan) {
  ListWriter writer;
  save_choices(plan, writer);
  return writer.list;
}

void take_choices(std::span<const double> list, Plan& plan) {
  ListReader reader(list);
  load_choices(reader, plan);
}

void save_choices(const Plan& plan, ArchiveWriter& archive) {
  visit_choices(plan, [&](const std::string& name, const auto&... numbers) {
    archive.put_numbers(name, numbers...);
  });
  const Geometry& geometry = plan.geometry;
  for (int a = 0; a < geometry.dimensions(); ++a) archive.put(edges_name(a), geometry.edges[a]);
  archive.put("plan/varying",
              std::vector<double>(geometry.varying.begin(), geometry.varying.end()));
  archive.put_numbers("plan/tiled", geometry.tiled);
  if (geometry.cells) {
    save_cells(*geometry.cells, plan.recipe, archive);
  } else if (has_vessel(geometry)) {
    for (int side = 0; side < named_side; ++side)
      archive.put(beyond_name(side), geometry.beyond[side]);
  }
}

void load_choices(ArchiveReader& archive, Plan& plan) {
  plan.geometry.tiled = false;  // unless the archive says so
  if (archive.lacks("plan")) return;
  visit_choices(plan, [&](const std::string& name, auto&... numbers) {
    archive.get_numbers(name, numbers...);
  });
  Geometry& geometry = plan.geometry;
  for (int a = 0; a < geometry.dimensions(); ++a) geometry.edges[a] = archive.get(edges_name(a));
  geometry.varying.clear();
  for (const double axis : archive.get("plan/varying")) {
    geometry.varying.push_back(static_cast<int>(axis));
  }
  if (!archive.lacks("plan/tiled")) archive.get_numbers("plan/tiled", geometry.tiled);
  if (geometry.cells) {
    load_cells(archive, plan);
  } else if (has_vessel(geometry)) {
    for (int side = 0; side < named_side; ++side)
      geometry.beyond[side] = archive.get(beyond_name(side));
  }
}

}  // namespace rarefy
