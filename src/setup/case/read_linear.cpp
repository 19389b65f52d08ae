#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "setup/case/sections.hpp"

// What a linear problem asks of the rest of its case.

namespace rarefy::input {
namespace {

constexpr const char* about_rest = "solve.frequency disturbs uniform gas at rest";

bool nearly_equal(double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(b); }

bool is_at_rest(const State& state, const State& rest) {
  return nearly_equal(state.number_density, rest.number_density) &&
         nearly_equal(state.temperature, rest.temperature) && state.velocity == Vector{} &&
         std::ranges::equal(state.composition, rest.composition, nearly_equal) &&
         !state.axis_temperatures && !state.bkw && !state.rotational_temperature;
}

Entry item_of(const Entry& entry, std::size_t index) {
  return entry.is_list() ? entry.items(1, entry.size(), "").at(index) : entry;
}

void check_resting_wall(const Entry& entry, const Case& problem, Wall& wall) {
  const State& rest = problem.initial[0].streams[0];
  const auto is_rests = [&](double own) { return nearly_equal(own, rest.temperature); };
  if (!wall.adiabatic && !std::ranges::all_of(wall.temperature.values, is_rests)) {
    entry["temperature"].fail(
        fmt::format("{}, so this must be the gas's {:g}; a small change goes in `oscillation: "
                    "{{temperature: ...}}`",
                    about_rest, rest.temperature));
  }
  wall.temperature = {.values = {rest.temperature}};
  if (wall.adiabatic && wall.oscillation.heats())
    entry["oscillation"]["temperature"].fail(
        "an adiabatic wall has no set temperature; give it one");
  if (wall.sticking > 0 || wall.outgassing > 0) {
    entry[wall.sticking > 0 ? "sticking" : "outgassing"].fail(
        fmt::format("{}, and this would make it flow; remove it", about_rest));
  }
  if (!Oscillation{.amplitude = wall.velocity}.moves()) return;
  if (problem.solve.frequency != 0.0 || wall.oscillation.moves()) {
    entry[entry["mach"] ? "mach" : "velocity"].fail(fmt::format(
        "{}; give the wall's motion as `oscillation: {{amplitude: ...}}` alone", about_rest));
  }
  wall.oscillation.amplitude = std::exchange(wall.velocity, Wall{}.velocity);
}

void check_resting_patch(const Entry& entry, const Case& problem, Patch& patch) {
  const State& rest = problem.initial[0].streams[0];
  if (patch.type == BoundaryType::wall) return check_resting_wall(entry, problem, patch.wall);
  if (patch.type == BoundaryType::specular || patch.type == BoundaryType::periodic) return;
  if (!is_opening(patch.type)) {
    entry.fail(
        fmt::format("{}, which this type of boundary does not keep; choose a wall, a vessel, "
                    "a reservoir or a pressure",
                    about_rest));
  }
  if (!is_at_rest(patch.state, rest))
    entry.fail(fmt::format("{}, so its state must be the initial one", about_rest));
  patch.state = rest;
}

void check_rest(const Entry& root, Case& problem) {
  const State rest = problem.initial[0].streams[0];
  for (const Region& region : problem.initial) {
    if (region.streams.size() > 1 || !is_at_rest(region.streams[0], rest))
      root["initial"].fail(
          fmt::format("{}; give one state, in equilibrium and with no velocity", about_rest));
  }
  problem.initial = {{{}, {rest}}};
  bool driven = false;
  const auto see = [&](const Wall& wall) {
    driven = driven || wall.oscillation.moves() || wall.oscillation.heats();
  };
  for (std::size_t face = 0; face < problem.faces.size(); ++face) {
    for (std::size_t i = 0; i < problem.faces[face].size(); ++i) {
      Patch& patch = problem.faces[face][i];
      const Entry given = root["boundaries"][face == named_side ? patch.name : keys::faces[face]];
      check_resting_patch(item_of(given, i), problem, patch);
      see(patch.wall);
    }
  }
  for (std::size_t i = 0; i < problem.solids.size(); ++i) {
    check_resting_wall(item_of(root["domain"]["solids"], i)["wall"], problem,
                       problem.solids[i].wall);
    see(problem.solids[i].wall);
  }
  if (!driven) {
    root["solve"]["frequency"].fail(
        "nothing oscillates; give a wall or a solid `oscillation: {amplitude: [0, 0.1, 0]}`");
  }
  if (problem.acceleration != Vector{})
    root["acceleration"].fail(fmt::format("{}, with no force; remove it", about_rest));
}

/// A linear problem has no Fourier modes.
void drop_spectral_keys(const Entry& root, Case& problem) {
  const auto drop = [&](const char* section, Words keys) {
    for (const std::string_view key : keys) {
      if (const Entry given = root[section][key]; given.is_pinned() && !given.is_word("adaptive"))
        given.warn("has no effect on a linear problem; remove it");
    }
  };
  drop("collision", word_list("directions", "tolerance", "terms", "precision", "points"));
  drop("velocity_grid", word_list("modes", "half_width", "centre", "boxes", "stretch", "focus",
                                  "box_reach", "box_spacing"));
  problem.collision = {.model = problem.collision.model, .degree = problem.collision.degree};
  const VelocitySettings& grid = problem.velocity_grid;
  problem.velocity_grid = {.symmetry = grid.symmetry || problem.duct,
                           .nodes = grid.nodes,
                           .angles = grid.angles,
                           .crowded = grid.crowded};
}

}  // namespace

void check_linear(const Entry& root, Case& problem) {
  const char* own = problem.duct ? "a `duct`" : "solve.frequency";
  if (!problem.duct) check_rest(root, problem);
  if (problem.gas.dimensions() != 3)
    root["velocity_grid"]["dimensions"].fail(fmt::format("{} needs all three; remove it", own));
  for (int s = 0; s < problem.gas.size(); ++s) {
    if (problem.initial[0].streams[0].composition[s] > 0) continue;
    root["gas"].fail(
        fmt::format("no state holds {}, and {} cannot disturb what is absent; remove "
                    "that species, or give it a trace",
                    problem.gas.species()[s].name, own));
  }
  for (const Entry& entry : {root["start_from"], root["output"]["distributions"]}) {
    if (entry) entry.fail(fmt::format("does not go with {}; remove it", own));
  }
  if (problem.duct && !problem.output.probes.empty())
    root["output"]["probes"].fail("a `duct` has duct.csv in their place; remove them");
  drop_spectral_keys(root, problem);
  constexpr int fewest_nodes = 2;
  for (const int nodes : problem.velocity_grid.nodes.value_or(std::array<int, 3>{})) {
    if (nodes > 0 && nodes < fewest_nodes)
      root["velocity_grid"]["nodes"].fail(
          "must be at least 2 along each axis, or 0 for the default");
  }
}

}  // namespace rarefy::input
