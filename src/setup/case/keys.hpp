#pragma once

#include <array>
#include <span>
#include <string_view>

// Every key of a case file, and every word that one takes. A test holds the schema and the manual
// to these lists.

namespace rarefy::input {

using Words = std::span<const std::string_view>;

template <class... Text>
constexpr std::array<std::string_view, sizeof...(Text)> word_list(Text... words) {
  return {words...};
}

namespace keys {

inline constexpr auto top =
    word_list("name", "units", "gas", "domain", "reference_length", "initial", "boundaries",
              "shock", "duct", "start_from", "acceleration", "solve", "collision", "velocity_grid",
              "accuracy", "planned_for", "output", "definitions");
inline constexpr auto gas =
    word_list("name", "model", "mass", "diameter", "viscosity", "knudsen", "reference_temperature",
              "omega", "gamma", "alpha", "sigma", "epsilon", "rotation");
inline constexpr auto rotation = word_list("degrees", "collision_chance", "parker_temperature",
                                           "energy_diffusion", "energy_diffusion_exponent");
inline constexpr auto mixture = word_list("species", "pairs", "knudsen");
inline constexpr auto pair = word_list("between", "model", "diameter", "reference_temperature",
                                       "omega", "gamma", "alpha", "sigma", "epsilon");
inline constexpr auto domain =
    word_list("geometry", "x", "y", "z", "solids", "mesh", "scale", "checksum", "meshing");
inline constexpr auto meshing =
    word_list("widest", "at_corners", "growth", "round_circle", "layers", "layer_growth", "refine");
inline constexpr auto axis = word_list("from", "to", "cells", "spacing", "edges");
inline constexpr auto solid = word_list("name", "x", "y", "z", "circle", "polygon", "wall");
inline constexpr auto circle = word_list("centre", "radius");
inline constexpr auto density = word_list("number_density", "pressure", "knudsen", "rarefaction");
inline constexpr auto upstream =
    word_list("number_density", "pressure", "knudsen", "rarefaction", "temperature", "composition");
inline constexpr auto stream =
    word_list("number_density", "pressure", "knudsen", "rarefaction", "temperature", "velocity",
              "mach", "bkw", "composition", "rotational_temperature");
inline constexpr auto region =
    word_list("x", "y", "z", "number_density", "pressure", "knudsen", "rarefaction", "temperature",
              "velocity", "mach", "bkw", "composition", "rotational_temperature", "streams");
inline constexpr auto faces = word_list("x_min", "x_max", "y_min", "y_max", "z_min", "z_max");
inline constexpr auto wall = word_list(
    "type", "temperature", "velocity", "mach", "model", "accommodation", "normal_accommodation",
    "tangential_accommodation", "oscillation", "sticking", "outgassing", "composition");
inline constexpr auto inflow = word_list("mass_flow", "mass_flux", "temperature", "velocity",
                                         "composition", "rotational_temperature");
inline constexpr auto patch =
    word_list("type", "name", "x", "y", "z", "number_density", "pressure", "knudsen", "rarefaction",
              "temperature", "velocity", "mach", "model", "accommodation", "normal_accommodation",
              "tangential_accommodation", "oscillation", "composition", "rotational_temperature",
              "sticking", "outgassing", "mass_flow", "mass_flux");
inline constexpr auto profile = word_list("along", "at", "values");
inline constexpr auto oscillation = word_list("amplitude", "temperature", "frequency");
inline constexpr auto shock = word_list("mach", "upstream");
inline constexpr auto duct = word_list("section", "length", "inlet", "outlet", "wall");
inline constexpr auto section =
    word_list("radius", "width", "height", "gap", "mesh", "scale", "checksum");
inline constexpr auto duct_wall =
    word_list("model", "accommodation", "normal_accommodation", "tangential_accommodation");
inline constexpr auto solve =
    word_list("steady", "end_time", "frequency", "method", "time_step", "splitting", "step_control",
              "tolerance", "max_iterations", "order");
inline constexpr auto collision = word_list("operator", "directions", "tolerance", "terms",
                                            "precision", "transform", "points", "degree");
inline constexpr auto velocity_grid =
    word_list("symmetry", "dimensions", "modes", "half_width", "centre", "nodes", "angles",
              "crowded", "boxes", "stretch", "focus", "box_reach", "box_spacing");
inline constexpr auto output =
    word_list("every", "checkpoint_seconds", "distributions", "subdivisions", "probes");

}  // namespace keys

/// Each list is in the order of its enumeration, or false before true.
namespace words {

inline constexpr auto units = word_list("si", "reduced");
inline constexpr auto axis = word_list("x", "y", "z");
inline constexpr auto gas_model =
    word_list("hard-sphere", "vhs", "vss", "power-law", "lennard-jones", "ab-initio");
inline constexpr auto geometry = word_list("planar", "axisymmetric");
inline constexpr auto spacing = word_list("auto", "uniform");
/// The last is a kind of reservoir.
inline constexpr auto boundary = word_list("wall", "specular", "periodic", "reservoir", "pressure",
                                           "vacuum", "outflow", "inflow", "vessel");
inline constexpr auto wall_model = word_list("maxwell", "cercignani-lampis");
inline constexpr auto method = word_list("sweep", "strang", "implicit");
inline constexpr auto collision_operator =
    word_list("boltzmann", "bgk", "shakhov", "es-bgk", "none");
inline constexpr auto precision = word_list("single", "double");
inline constexpr auto transform = word_list("auto", "fftw");
inline constexpr auto points = word_list("all", "adaptive");
inline constexpr auto splitting = word_list("exponential", "trapezoidal");
inline constexpr auto boxes = word_list("global", "local");
inline constexpr auto symmetry = word_list("none", "auto");
inline constexpr auto accuracy = word_list("draft", "standard", "fine");

}  // namespace words

}  // namespace rarefy::input
