#include "setup/case/tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "setup/case/nodes.hpp"
#include "setup/case/units.hpp"

namespace rarefy::input {
namespace {

void put_box(Node& map, const Box& box) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (const auto& range = box[axis])
      put(map, axis_names[axis], std::array{range->from, range->to});
  }
}

void put_composition(Node& map, const Composition& composition, const Mixture& gas) {
  Node fractions;
  for (int s = 0; s < gas.size() && gas.size() > 1; ++s) {
    if (composition[s] > 0) put(fractions, gas.species()[s].name, composition[s]);
  }
  put(map, "composition", fractions);
}

/// What a state has beyond that of one monatomic gas.
void put_make_up(Node& map, const State& state, const Mixture& gas) {
  put(map, "rotational_temperature", state.rotational_temperature);
  put_composition(map, state.composition, gas);
}

void put_inflow(Node& map, const Patch& patch, const Mixture& gas) {
  put(map, "mass_flux", patch.mass_flux);
  put(map, "temperature", patch.state.temperature);
  put(map, "velocity", patch.state.velocity);
  put_make_up(map, patch.state, gas);
}

void put_state(Node& map, const State& state, const Mixture& gas) {
  put(map, "number_density", state.number_density);
  if (const auto& temperatures = state.axis_temperatures) {
    put(map, "temperature", std::span(*temperatures).first(gas.dimensions()));
  } else {
    put(map, "temperature", state.temperature);
  }
  put(map, "velocity", state.velocity);
  put(map, "bkw", state.bkw);
  put_make_up(map, state, gas);
}

/// As the pressure that was typed, if that gives back the very same density.
void put_pressure(Node& map, const State& state, const Mixture& gas) {
  const double energy = gas.boltzmann() * state.temperature;
  const double product = state.number_density * energy;
  const double rounded = parse_quantity(fmt::format("{:.14g}", product), Quantity::number).value;
  const double pressure = rounded / energy == state.number_density ? rounded : product;
  if (pressure / energy == state.number_density && std::abs(std::log10(pressure)) < 40) {
    put(map, "pressure", pressure);
  } else {
    put(map, "number_density", state.number_density);
  }
  put(map, "temperature", state.temperature);
  put_make_up(map, state, gas);
}

template <class Value>
Node profile_node(const WallProfile<Value>& profile) {
  if (profile.points.empty())
    return profile.values.empty() ? Node{} : to_node(profile.values.front());
  Node map;
  put(map, "along", word_node(words::axis, profile.axis));
  put(map, "at", profile.points);
  put(map, "values", profile.values);
  return map;
}

/// One number, or a map by species where they differ.
Node coefficient_node(const Wall& wall, double Accommodation::*coefficient, const Mixture& gas) {
  const double first = wall.accommodation(0).*coefficient;
  if (std::ranges::count(wall.accommodations, first, coefficient) ==
      std::ssize(wall.accommodations))
    return to_node(first);
  Node map;
  for (int s = 0; s < gas.size(); ++s)
    put(map, gas.species()[s].name, wall.accommodation(s).*coefficient);
  return map;
}

void put_scattering(Node& map, const Wall& wall, const Mixture& gas) {
  put(map, "model", word_node(words::wall_model, wall.model));
  if (wall.model == WallModel::maxwell) {
    put(map, "accommodation", coefficient_node(wall, &Accommodation::diffuse, gas));
  } else {
    put(map, "normal_accommodation", coefficient_node(wall, &Accommodation::normal, gas));
    put(map, "tangential_accommodation", coefficient_node(wall, &Accommodation::tangential, gas));
  }
}

void put_wall(Node& map, const Wall& wall, const Mixture& gas) {
  put(map, "temperature",
      wall.adiabatic ? plain_node("adiabatic") : profile_node(wall.temperature));
  put(map, "velocity", profile_node(wall.velocity));
  put_scattering(map, wall, gas);
  if (wall.sticking > 0) put(map, "sticking", wall.sticking);
  if (wall.outgassing > 0) {
    put(map, "outgassing", wall.outgassing);
    put_composition(map, wall.outgassed, gas);
  }
  const auto& [amplitude, temperature, frequency] = wall.oscillation;
  Node oscillation;
  if (wall.oscillates() || wall.oscillation.moves())
    put(oscillation, "amplitude", profile_node(amplitude));
  if (wall.oscillation.heats()) put(oscillation, "temperature", profile_node(temperature));
  if (wall.oscillates()) put(oscillation, "frequency", frequency);
  put(map, "oscillation", oscillation);
}

Node layers_node(const std::vector<double>& layers, const Case& problem) {
  Node map;
  auto next = layers.begin();
  const auto add = [&](const std::string& name) {
    if (const double layer = *next++; std::isfinite(layer)) put(map, name, layer);
  };
  for (const std::vector<Patch>& face : problem.faces) {
    for (const Patch& patch : face) add(patch.name);
  }
  for (const Solid& solid : problem.solids) add(solid.name);
  return map.children.empty() ? plain_node("none") : map;
}

Node meshing_node(const Case& problem) {
  const MeshSettings& meshing = problem.meshing;
  Node map;
  put(map, "widest", meshing.widest);
  put(map, "at_corners", meshing.at_corners);
  put(map, "growth", meshing.growth);
  put(map, "round_circle", meshing.round_circle);
  if (meshing.layers) put(map, "layers", layers_node(*meshing.layers, problem));
  put(map, "layer_growth", meshing.layer_growth);
  std::vector<Node> rounds;
  for (const std::vector<int>& cells : meshing.refinements)
    rounds.push_back(cells.empty() ? plain_node("all") : to_node(cells));
  put(map, "refine", rounds);
  return map;
}

void put_shape(Node& map, const Solid& solid) {
  if (solid.outline.boxy()) put_box(map, solid.box);
  put(map, "polygon", solid.outline.polygon);
  if (const auto& circle = solid.outline.circle) {
    Node shape;
    put(shape, "centre", circle->centre);
    put(shape, "radius", circle->radius);
    put(map, "circle", shape);
  }
}

void put_mesh_file(Node& map, const Case& problem) {
  if (!problem.mesh) return;
  put(map, "mesh", problem.mesh->path);
  put(map, "scale", problem.mesh->scale);
  put(map, "checksum", problem.mesh->checksum);
}

Node duct_node(const Case& problem) {
  const Duct& duct = *problem.duct;
  Node map, section, wall;
  put_mesh_file(section, problem);
  if (duct.shape == Duct::Shape::rectangle) {
    put(section, "width", duct.width);
    put(section, "height", duct.height);
  } else if (!problem.mesh) {
    put(section, duct.shape == Duct::Shape::tube ? "radius" : "gap", duct.size);
  }
  put(map, "section", section);
  put(map, "length", duct.length);
  for (const auto& [key, end] : {std::pair{"inlet", duct.inlet}, {"outlet", duct.outlet}}) {
    Node state;
    put_pressure(state, {end.number_density, end.temperature, {}, {}, {}, end.composition},
                 problem.gas);
    if (end.number_density == 0) {
      state = {};
      put(state, "pressure", 0);
      put(state, "temperature", end.temperature);
    }
    put(map, key, state);
  }
  const std::size_t face = problem.mesh ? named_side : 2 * problem.axes.size() - 1;
  put_scattering(wall, problem.faces[face][0].wall, problem.gas);
  put(map, "wall", wall);
  return map;
}

/// A duct's has only the cells of its section.
Node domain_node(const Case& problem) {
  Node map;
  if (problem.axisymmetric && !problem.duct) put(map, "geometry", word_node(words::geometry, true));
  if (!problem.duct) put_mesh_file(map, problem);
  for (int i = 0; i < problem.dimensions() && !problem.mesh; ++i) {
    if (problem.duct && problem.duct->axis() == i) continue;
    const DomainAxis& axis = problem.axes[i];
    Node entry;
    put(entry, "from", axis.range.from);
    put(entry, "to", axis.range.to);
    put(entry, "cells", axis.cells);
    if (axis.spacing == Spacing::uniform)
      put(entry, "spacing", word_node(words::spacing, axis.spacing));
    put(entry, "edges", axis.edges);
    put(map, axis_names.at(i), entry);
  }
  std::vector<Node> solids;
  for (const Solid& solid : problem.solids) {
    Node& entry = solids.emplace_back();
    put(entry, "name", solid.name);
    put_shape(entry, solid);
    Node wall;
    put_wall(wall, solid.wall, problem.gas);
    put(entry, "wall", wall);
  }
  put(map, "solids", solids);
  put(map, "meshing", meshing_node(problem));
  return map;
}

Node initial_node(const Case& problem) {
  std::vector<Node> regions;
  for (const Region& region : problem.initial) {
    Node& entry = regions.emplace_back();
    put_box(entry, region.box);
    if (region.streams.size() == 1) {
      put_state(entry, region.streams.front(), problem.gas);
    } else {
      std::vector<Node> streams;
      for (const State& stream : region.streams)
        put_state(streams.emplace_back(), stream, problem.gas);
      put(entry, "streams", streams);
    }
    if (problem.shock_mach) {  // the rest follows from the upstream state
      entry.erase("velocity");
      break;
    }
  }
  return to_node(regions);
}

void put_condition(Node& map, const Patch& patch, const Mixture& gas) {
  put(map, "type", patch.vessel ? plain_node("vessel") : word_node(words::boundary, patch.type));
  if (patch.type == BoundaryType::wall) put_wall(map, patch.wall, gas);
  if (patch.type == BoundaryType::reservoir) put_state(map, patch.state, gas);
  if (patch.type == BoundaryType::pressure) put_pressure(map, patch.state, gas);
  if (patch.type == BoundaryType::inflow) put_inflow(map, patch, gas);
}

Node boundaries_node(const Case& problem) {
  Node map;
  for (const Patch& group : problem.faces[named_side]) {
    Node entry;
    put_condition(entry, group, problem.gas);
    put(map, group.name, entry);
  }
  for (std::size_t face = 0; face < named_side; ++face) {
    const bool whole = problem.faces[face].size() == 1;
    std::vector<Node> patches;
    for (const Patch& patch : problem.faces[face]) {
      Node& entry = patches.emplace_back();
      if (!whole || patch.name != keys::faces[face]) put(entry, "name", patch.name);
      put_box(entry, patch.box);
      put_condition(entry, patch, problem.gas);
    }
    put(map, keys::faces[face], whole ? patches.front() : to_node(patches));
  }
  return map;
}

Node solve_node(const SolveSettings& solve) {
  Node map;
  solve.frequency ? put(map, "frequency", solve.frequency) : put(map, "steady", solve.steady);
  put(map, "end_time", solve.end_time);
  put(map, "method",
      solve.method_open ? plain_node("auto") : word_node(words::method, solve.method));
  if (solve.method != Method::sweep) put(map, "time_step", solve.time_step);
  if (solve.splitting) put(map, "splitting", word_node(words::splitting, *solve.splitting));
  put(map, "step_control", solve.step_control);
  put(map, "tolerance", solve.tolerance);
  put(map, "max_iterations", solve.max_iterations);
  put(map, "order", solve.order);
  return map;
}

Node collision_node(const CollisionSettings& collision) {
  Node map;
  put(map, "operator", word_node(words::collision_operator, collision.model));
  put(map, "directions",
      collision.directions ? to_node(*collision.directions) : plain_node("adaptive"));
  put(map, "tolerance", collision.tolerance);
  put(map, "terms", collision.terms);
  put(map, "degree", collision.degree);
  if (collision.precision) put(map, "precision", word_node(words::precision, *collision.precision));
  put(map, "transform", word_node(words::transform, collision.fftw));
  if (collision.adaptive_points)
    put(map, "points", word_node(words::points, *collision.adaptive_points));
  return map;
}

Node velocity_grid_node(const Case& problem) {
  const VelocitySettings& grid = problem.velocity_grid;
  Node map;
  put(map, "dimensions", problem.gas.dimensions());
  put(map, "symmetry", word_node(words::symmetry, grid.symmetry));
  put(map, "modes", grid.modes);
  put(map, "half_width", grid.half_width);
  put(map, "centre", grid.centre);
  put(map, "nodes", grid.nodes);
  put(map, "angles", grid.angles);
  put(map, "crowded", grid.crowded);
  if (grid.local_boxes) put(map, "boxes", word_node(words::boxes, *grid.local_boxes));
  put(map, "stretch", grid.stretch);
  put(map, "focus", grid.focus);
  put(map, "box_reach", grid.box_reach);
  put(map, "box_spacing", grid.box_spacing);
  return map;
}

Node output_node(const OutputSettings& output) {
  Node map;
  put(map, "every", output.every);
  put(map, "checkpoint_seconds", output.checkpoint_seconds);
  put(map, "distributions", output.distributions);
  put(map, "probes", output.probes);
  put(map, "subdivisions", output.subdivisions);
  return map;
}

}  // namespace

Node to_tree(const Case& problem) {
  Node root;
  if (!problem.name.empty()) put(root, "name", problem.name);
  put(root, "units", word_node(words::units, problem.reduced_units));
  put(root, "gas", gas_node(problem));
  Node shock;
  put(shock, "mach", problem.shock_mach);
  put(root, "shock", shock);
  if (problem.duct) put(root, "duct", duct_node(problem));
  put(root, "domain", domain_node(problem));
  if (!problem.duct) {
    put(root, "reference_length", problem.reference_length);
    put(root, "initial", initial_node(problem));
    put(root, "start_from", problem.start_from);
    if (!problem.shock_mach) put(root, "boundaries", boundaries_node(problem));
    put(root, "acceleration", problem.acceleration);
  }
  put(root, "solve", solve_node(problem.solve));
  put(root, "accuracy", word_node(words::accuracy, problem.accuracy));
  if (problem.planned_for)
    put(root, "planned_for", word_node(words::accuracy, *problem.planned_for));
  put(root, "collision", collision_node(problem.collision));
  put(root, "velocity_grid", velocity_grid_node(problem));
  put(root, "output", output_node(problem.output));
  return root;
}

}  // namespace rarefy::input
