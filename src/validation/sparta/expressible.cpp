#include "validation/sparta/expressible.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

#include "base/core/errors.hpp"
#include "validation/sparta/bodies.hpp"
#include "validation/sparta/border.hpp"

namespace rarefy::sparta {
namespace {

void check_adiabatic(const Wall& wall, const std::string& key, std::vector<std::string>& warnings) {
  if (wall.accommodation(0) != Accommodation{} || wall.velocity.values.front() != Vector{} ||
      wall.outgassing > 0) {
    refuse(key + ".temperature",
           "its adiabatic wall is diffuse and at rest, and emits nothing; give a temperature");
  }
  warnings.push_back(key +
                     ".temperature: SPARTA's adiabatic wall keeps each molecule's speed, where "
                     "rarefy's re-emits a Maxwellian; no heat crosses either, but the gas within a "
                     "few free paths may differ");
}

void check_wall(const Wall& wall, const std::string& key, std::vector<std::string>& warnings) {
  if (!wall.temperature.points.empty())
    refuse(key + ".temperature", "it varies along the wall; give one value");
  if (!wall.velocity.points.empty())
    refuse(key + ".velocity", "it varies along the wall; give one value");
  if (wall.oscillates()) refuse(key + ".oscillation", "its walls move at a constant velocity");
  const auto require_one = [&](const char* name, double Accommodation::*coefficient) {
    const auto differs = [&](const Accommodation& own) {
      return own.*coefficient != wall.accommodation(0).*coefficient;
    };
    if (std::ranges::any_of(wall.accommodations, differs))
      refuse(key + name, "its walls treat all species alike; give one number");
  };
  require_one(".accommodation", &Accommodation::diffuse);
  require_one(".normal_accommodation", &Accommodation::normal);
  require_one(".tangential_accommodation", &Accommodation::tangential);
  if (wall.adiabatic) check_adiabatic(wall, key, warnings);
  if (wall.model != WallModel::cercignani_lampis) return;
  const double tangential = wall.accommodation(0).tangential;
  if (tangential > 1) {
    refuse(key + ".tangential_accommodation",
           "its Cercignani-Lampis wall does not scatter backward; choose at most 1");
  }
  if (tangential < 1 && wall.velocity.values.front() != Vector{}) {
    refuse(key + ".velocity",
           "its Cercignani-Lampis wall does not scatter in the frame of a moving wall; choose "
           "`model: maxwell`");
  }
}

bool has_supersonic_stream_toward(const Case& problem, std::size_t face) {
  const bool named = face == named_side;  // such a boundary faces no one way
  return std::ranges::any_of(problem.faces[named ? face : face ^ 1U], [&](const Patch& patch) {
    const Vector& velocity = patch.state.velocity;
    const double speed =
        named ? std::sqrt(dot(velocity, velocity)) : velocity[face / 2] * (face % 2 == 0 ? -1 : 1);
    return speed > problem.gas.sound_speed(patch.state.temperature, patch.state.composition);
  });
}

void check_patch(const Case& problem, std::size_t face, const Patch& patch, const std::string& key,
                 std::vector<std::string>& warnings) {
  if (patch.type == BoundaryType::wall) check_wall(patch.wall, key, warnings);
  if (patch.vessel) {
    warnings.push_back(key +
                       ": SPARTA has no unbounded vessel, so the deck has a `reservoir` at the "
                       "face, and its result depends on where that is drawn; draw the face far "
                       "out, or run the case with `type: reservoir` to compare like with like");
  }
  if (patch.type == BoundaryType::inflow) {
    if (patch.mass_flux < 0)
      refuse(key, "it cannot draw a set flow out; choose reservoir or vacuum");
    warnings.push_back(key +
                       ": `inflow` is exported as a diffuse wall that emits the set flow; its gas "
                       "enters with no drift, so it differs near the face where the flow is fast");
  }
  if (patch.type == BoundaryType::pressure) {
    if (patch.state.rotational_temperature)
      refuse(key + ".rotational_temperature",
             "its subsonic boundary has one temperature; choose reservoir");
    warnings.push_back(
        key +
        ": SPARTA's subsonic boundary holds the pressure only roughly, so the flow rates may "
        "differ by a few percent; `reservoir` is the same in both codes");
  }
  if (patch.type != BoundaryType::outflow) return;
  if (!has_supersonic_stream_toward(problem, face)) {
    refuse(key + ".type", "it has no zero-gradient `outflow`; choose reservoir or vacuum");
  }
  warnings.push_back(key +
                     ": `outflow` is exported as a vacuum, which is the same only where the exit "
                     "is well supersonic");
}

void check_face(const Case& problem, std::size_t face, std::vector<std::string>& warnings) {
  const std::vector<Patch>& patches = problem.faces[face];
  for (const Patch& patch : patches) {
    const std::string key =
        face == named_side
            ? "boundaries." + patch.name
            : fmt::format("boundaries.{}_{}", axis_names[face / 2], face % 2 == 0 ? "min" : "max");
    if (is_motley(patches) && !is_bordered(problem)) {
      refuse(key,
             "in 3D a face of its box is one wall or wholly open; make the wall a solid inside the "
             "domain");
    }
    check_patch(problem, face, patch, key, warnings);
  }
}

void check_law(const Gas& law, const std::string& key) {
  if (law.model == MolecularModel::power_law && law.omega != 0.5)
    refuse(key, "it has no power-law kernel; `vhs` with the same omega is close");
  if (law.has_potential())
    refuse(
        key,
        "it has no pair potentials; choose `vhs`, with the viscosity that `rarefy check` prints");
}

void check_gas(const Mixture& gas, std::vector<std::string>& warnings) {
  if (gas.dimensions() == 2)
    refuse("velocity_grid.dimensions", "its molecules have three velocity components");
  for (const Species& species : gas.species()) {
    const std::string key =
        species.name.empty() ? "gas" : fmt::format("gas.species.{}", species.name);
    check_law(species.gas, key + ".model");
    const Rotation& rotation = species.gas.rotation;
    if (rotation.parker_temperature != 0) {
      warnings.push_back(
          key +
          ".rotation.parker_temperature: the deck's RotRel is constant, so away from the reference "
          "temperature its rotation relaxes differently; for the same gas in both codes set it to "
          "0");
    }
    if (rotation.diffusion == 1 && rotation.diffusion_exponent == 0) continue;
    warnings.push_back(
        key +
        ".rotation.energy_diffusion: SPARTA has no such factor, so its gas conducts heat "
        "differently; for the same gas in both codes set it to 1, and its exponent to 0");
  }
  for (int high = 1; high < gas.size(); ++high) {
    for (int low = 0; low < high; ++low) check_law(gas.pair(high, low), "gas.pairs");
  }
}

void check_initial(const Case& problem) {
  for (std::size_t i = 0; i < problem.initial.size(); ++i) {
    for (const State& stream : problem.initial[i].streams) {
      if (!stream.bkw && !stream.axis_temperatures) continue;
      refuse(fmt::format("initial.{}.{}", i, stream.bkw ? "bkw" : "temperature"),
             "it starts only from Maxwellians, each with one temperature");
    }
  }
}

/// SPARTA would blow gas out of a side that moves along its normal, where rarefy drops that part.
void check_solid_motion(const Case& problem, const Solid& solid, const std::string& key) {
  for (std::size_t axis = 0; axis < problem.axes.size(); ++axis) {
    const Range whole = problem.axes[axis].range;
    const Range range = solid.box[axis].value_or(whole);
    if (solid.wall.velocity.values.front()[axis] != 0 &&
        (range.from > whole.from || range.to < whole.to)) {
      refuse(key + ".velocity",
             "it is normal to a side of the solid, where SPARTA would blow gas in");
    }
  }
}

double shortest_edge(const Skin& skin) {
  double shortest = std::numeric_limits<double>::infinity();
  for (const Element& element : skin.elements) {
    Vector start = element.corners.back();
    for (const Vector& end : element.corners) {
      shortest =
          std::min(shortest, std::hypot(end[0] - start[0], end[1] - start[1], end[2] - start[2]));
      start = end;
    }
  }
  return shortest;
}

/// SPARTA cannot cut a cell, or a face of one, that is both split in two and has an island in it.
/// An island is a solid that crosses no cell edge along two axes; another solid could do the split.
bool may_be_island_in_split_cell(const Case& problem, const Settings& settings,
                                 const Solid& solid) {
  const auto cells_of = [&](const Solid& any, std::size_t axis) {
    const Range whole = settings.box[axis];
    const Range range = any.box[axis].value_or(whole);
    const double width = settings.cell_width(axis);
    return Range{std::floor((range.from - whole.from) / width - edge_tolerance),
                 std::floor((range.to - whole.from) / width + edge_tolerance)};
  };
  int narrow_axes = 0;
  for (std::size_t axis = 0; axis < problem.axes.size(); ++axis) {
    const Range cells = cells_of(solid, axis);
    if (cells.from == cells.to) ++narrow_axes;
  }
  const auto shares_a_cell = [&](const Solid& other) {
    for (std::size_t axis = 0; axis < problem.axes.size(); ++axis) {
      const Range own = cells_of(solid, axis);
      const Range its = cells_of(other, axis);
      if (own.to < its.from || its.to < own.from) return false;
    }
    return &other != &solid;
  };
  return narrow_axes >= 2 && std::ranges::any_of(problem.solids, shares_a_cell);
}

}  // namespace

void refuse(const std::string& key, const std::string& reason) {
  throw InputError(fmt::format("{}: cannot be exported to SPARTA: {}", key, reason));
}

std::vector<std::string> check_solid_sizes(const Case& problem, const Settings& settings,
                                           const Skin& skin) {
  constexpr double harmless_overhang = 0.05;  // of a cell
  std::vector<std::string> warnings;
  const double edge = shortest_edge(skin);
  const double cell =
      std::min({settings.cell_width(0), settings.cell_width(1), settings.cell_width(2)});
  if (hit_tolerance / edge > harmless_overhang * cell) {
    warnings.push_back(fmt::format(
        "domain.solids: SPARTA's tolerances are fixed in metres, so it may stretch the shortest "
        "edge of the solids ({:.2g} m) into the gas; scale the case up at the same Knudsen number",
        edge));
  }
  for (std::size_t i = 0; i < problem.solids.size(); ++i) {
    if (!may_be_island_in_split_cell(problem, settings, problem.solids[i])) continue;
    warnings.push_back(fmt::format(
        "domain.solids.{}: is smaller than a cell that it shares with another solid; if SPARTA "
        "stops with \"More than one positive\", raise the counts of create_grid in the deck",
        i));
    break;
  }
  return warnings;
}

std::vector<std::string> check_expressible(const Case& problem) {
  std::vector<std::string> warnings;
  if (problem.linear())
    refuse(problem.duct ? "duct" : "solve.frequency", "it has no linearised equation");
  check_gas(problem.gas, warnings);
  if (problem.collision.model != Operator::boltzmann && problem.collision.model != Operator::none) {
    refuse("collision.operator", "it has no model operators; choose boltzmann or none");
  }
  if (problem.shock_mach)
    refuse("shock", "it cannot hold a shock in place; drive one with a piston");
  if (problem.start_from) refuse("start_from", "it cannot start from a result; remove the key");
  check_initial(problem);
  if (is_bordered(problem) && problem.acceleration[2] != 0)
    refuse("acceleration", "in 2D it has no force along z");
  for (std::size_t i = 0; i < problem.solids.size(); ++i) {
    const std::string key = fmt::format("domain.solids.{}.wall", i);
    check_wall(problem.solids[i].wall, key, warnings);
    if (!is_bordered(problem)) check_solid_motion(problem, problem.solids[i], key);
  }
  for (std::size_t face = 0; face < problem.faces.size(); ++face)
    check_face(problem, face, warnings);
  return warnings;
}

}  // namespace rarefy::sparta
