#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/quadrature/quadrature.hpp"
#include "setup/case/sections.hpp"
#include "space/mesh/cell_mesh.hpp"

namespace rarefy::input {
namespace {

void measure_section(const CellMesh& mesh, Duct& duct) {
  const Quadrature rule = gauss_rule(4);
  for (const CellMesh::Cell& cell : mesh.cells) {
    for (std::size_t i = 0; i < rule.nodes.size(); ++i) {
      const double t = rule.nodes[i];
      for (std::size_t j = 0; j < rule.nodes.size(); ++j)
        duct.area +=
            rule.weights[i] * rule.weights[j] * mesh.image(cell, {t, rule.nodes[j]}).jacobian();
      const std::array<Point, 4> on_sides{{{t, 0}, {1, t}, {t, 1}, {0, t}}};
      for (int side = 0; side < 4; ++side) {
        if (cell.surfaces[side] == CellMesh::inner) continue;
        const auto [x, y] = mesh.image(cell, on_sides[side]).slopes[side % 2];
        duct.perimeter += rule.weights[i] * std::hypot(x, y);
      }
    }
  }
  duct.size = 2 * duct.area / duct.perimeter;
}

/// `domain` may give only the cells of the section.
void read_section_cells(const Entry& domain, Case& problem) {
  for (const std::string_view key : keys::domain) {
    const auto axis = std::ranges::find(words::axis, key) - words::axis.begin();
    const bool varies =
        axis < problem.dimensions() && axis != problem.duct->axis() && !problem.mesh;
    if (!domain[key] || key == "meshing") continue;
    const Range whole = varies ? problem.axes[axis].range : Range{};
    if (varies) problem.axes[axis] = read_axis(domain[key], whole);
    if (!varies || problem.axes[axis].range.from != 0 ||
        std::abs(problem.axes[axis].range.to - whole.to) > 1e-9 * whole.to)
      domain[key].fail("contradicts duct.section, which is the whole domain; remove it");
  }
}

bool is_empty_space(const Entry& entry) {
  return entry.is_word("vacuum") ||
         (entry["pressure"] && entry["pressure"].number(Quantity::pressure) == 0);
}

GasState read_end(const Entry& entry, const Case& problem) {
  if (!entry) entry.fail("missing; give the gas there, as in {pressure: 5 Pa, temperature: 300}");
  if (entry.is_word("vacuum")) entry.fail("must hold gas; make the vacuum the outlet");
  entry.allow_keys(keys::upstream);
  return read_maxwellian(entry, problem).mean();
}

/// Of the partial pressures, and of the temperature.
State mean_state(const Duct& duct, const Mixture& gas) {
  State mean{.temperature = (duct.inlet.temperature + duct.outlet.temperature) / 2,
             .composition = {}};
  for (const GasState& end : {duct.inlet, duct.outlet}) {
    const double density = end.number_density * end.temperature / (2 * mean.temperature);
    mean.number_density += density;
    for (int s = 0; s < gas.size(); ++s) mean.composition[s] += density * end.composition[s];
  }
  for (double& share : mean.composition) share /= mean.number_density;
  return mean;
}

void set_section_faces(const Wall& wall, Case& problem) {
  for (Patch& group : problem.faces[named_side]) group.wall = wall;
  const Duct::Shape shape = problem.duct->shape;
  for (int face = 0; face < 2 * problem.dimensions() && !problem.mesh; ++face) {
    Patch patch{.name = std::string(keys::faces[face]), .type = BoundaryType::specular};
    if (face / 2 == problem.duct->axis()) {
      patch.type = BoundaryType::periodic;
    } else if (face % 2 == 1 || shape == Duct::Shape::slot) {
      patch.type = BoundaryType::wall;
      patch.wall = wall;
    }
    problem.faces[face] = {patch};
  }
}

}  // namespace

void read_duct_section(const Entry& root, Case& problem) {
  root["duct"].allow_keys(keys::duct);
  for (const char* key : {"shock", "initial", "boundaries", "reference_length", "acceleration"}) {
    if (root[key]) root[key].fail("a `duct` has its own section, ends and walls; remove this key");
  }
  const Entry entry = root["duct"]["section"];
  entry.allow_keys(keys::section);
  const std::string_view key = entry.one_of(word_list("radius", "width", "gap", "mesh"));
  if (key.empty())
    entry.fail("give {radius: ...}, {width: ..., height: ...}, {gap: ...} or {mesh: ...}");
  if (key != "width") entry["height"].forbid(entry[key], "needs a `width`; remove it");
  Duct& duct = problem.duct.emplace();
  if (key == "mesh") {
    duct.shape = Duct::Shape::mesh;
    read_mesh(entry, problem);
    measure_section(*problem.mesh->cells, duct);
  } else {
    for (const char* other : {"scale", "checksum"})
      entry[other].forbid(entry[key], "belongs to a `mesh`; remove it");
    const double size = entry[key].positive(Quantity::length);
    if (key == "radius") {
      duct = {.shape = Duct::Shape::tube,
              .size = size,
              .area = pi * size * size,
              .perimeter = 2 * pi * size};
      problem.axisymmetric = true;
      problem.axes = {{.range = {0, 1}}, {.range = {0, size}}};
    } else if (key == "gap") {
      duct = {.shape = Duct::Shape::slot, .size = size, .area = size, .perimeter = 2};
      problem.axes = {{.range = {0, size}}};
    } else {
      const double height = entry["height"].positive(Quantity::length);
      duct = {Duct::Shape::rectangle, size,          height,
              std::min(size, height), size * height, 2 * (size + height)};
      problem.axes = {{.range = {0, size / 2}}, {.range = {0, height / 2}}};
    }
  }
  problem.reference_length = duct.size;
  read_section_cells(root["domain"], problem);
}

void read_duct(const Entry& root, Case& problem) {
  const Entry entry = root["duct"], outlet = entry["outlet"];
  Duct& duct = *problem.duct;
  duct.length = entry["length"].positive(Quantity::length);
  duct.inlet = read_end(entry["inlet"], problem);
  if (is_empty_space(outlet)) {
    if (outlet.is_map()) outlet.allow_keys(keys::upstream);
    duct.outlet = duct.inlet;
    duct.outlet.number_density = 0;
    if (outlet["temperature"])
      duct.outlet.temperature = read_temperature(outlet["temperature"], problem);
  } else {
    duct.outlet = read_end(outlet, problem);
  }
  const State mean = mean_state(duct, problem.gas);
  problem.initial = {{{}, {mean}}};

  Wall wall{.temperature = {.values = {mean.temperature}}};
  entry["wall"].allow_keys(keys::duct_wall);
  read_scattering(entry["wall"], problem.gas, wall);
  if (std::ranges::count(wall.accommodations, 0.0, &Accommodation::diffuse) > 0)
    entry["wall"]["accommodation"].fail("a mirror holds no gas back; make it above 0");
  if (duct.shape == Duct::Shape::slot && root["collision"]["operator"].is_word("none")) {
    root["collision"]["operator"].fail(
        "with no collisions an endless slot passes any flow; give it a `width` and a `height`");
  }
  set_section_faces(wall, problem);
  read_meshing(root["domain"], problem);
}

}  // namespace rarefy::input
