#include "io/output/summary_json.hpp"

#include <algorithm>
#include <string_view>

#include "io/output/named_values.hpp"

namespace rarefy {
namespace {

/// Loads times areas.
struct Flows {
  Vector force{};
  double heat = 0;
  double energy = 0;
  double mass = 0;

  void add(const Summary& summary, double area, const SurfaceLoad& mean) {
    for (int axis = 0; axis < 3; ++axis) force[axis] += summary.force(mean, area)[axis];
    heat += area * mean.heat_flux;
    energy += area * mean.energy_flux;
    mass += area * mean.mass_flux;
  }

  void write(Json& json, const std::string& suffix = "", bool with_energy = true) const {
    json.set("force" + suffix, force).set("heat_flow" + suffix, heat);
    if (with_energy) json.set("energy_flow" + suffix, energy);
    json.set("mass_flow" + suffix, mass);
  }
};

/// A history has neither, so a Response that is fitted to one lacks them.
bool is_unrecorded(std::string_view load) { return load == "energy_flux" || load == incident_name; }

/// `suffix` ends every name.
void write_load(Json& json, const Summary& summary, double area, const SurfaceLoad& mean,
                int dimensions, const std::string& suffix) {
  const bool fitted = !suffix.empty() && summary.response->fitted;
  for_each_load(mean, [&](const char* name, std::span<const double> values) {
    if (fitted && is_unrecorded(name)) return;
    json.set(name + suffix,
             values.size() == 1 ? Json(values[0]) : Json(Vector{values[0], values[1], values[2]}));
  });
  if (dimensions > 1) {
    Flows flows;
    flows.add(summary, area, mean);
    flows.write(json, suffix, !fitted);
  }
}

Json boundary_json(const Summary& summary, std::size_t index, int dimensions) {
  const BoundaryFigures& boundary = summary.boundaries[index];
  std::vector<std::pair<const BoundaryFigures*, std::string>> parts{{&boundary, ""}};
  for (int part = 0; part < 2 && summary.response; ++part)
    parts.emplace_back(&summary.response->parts[part][index], part_suffixes[part]);
  Json json = Json::object({{"area", boundary.area}});
  for (const auto& [own, suffix] : parts) {
    write_load(json, summary, boundary.area, own->mean, dimensions, suffix);
    if (own->torque) json.set("torque" + suffix, own->torque);
  }
  if (boundary.drag_coefficient) json.set("drag_coefficient", boundary.drag_coefficient);
  if (summary.response) {
    if (const std::optional<Impedance>& own = summary.response->impedances[index])
      json.set("damping", own->damping).set("spring", own->spring);
  }
  if (boundary.species.empty()) return json;
  Json species = Json::object();
  for (std::size_t s = 0; s < boundary.species.size(); ++s) {
    Json loads = Json::object();
    for (const auto& [own, suffix] : parts) {
      if (!own->species.empty())
        write_load(loads, summary, boundary.area, own->species[s].second, dimensions, suffix);
    }
    species.set(boundary.species[s].first, loads);
  }
  return json.set("species", species);
}

Json duct_json(const DuctFigures& duct) {
  Json json = Json::object(), species = Json::object();
  for (const auto& [name, figure] : duct_figures) json.set(name, duct.*figure);
  for (const auto& [name, flow] : duct.species)
    species.set(name, Json::object({{"mass_flow", flow}}));
  return duct.species.empty() ? json : json.set("species", species);
}

Json balance_json(const Summary& summary) {
  Flows flows;
  double inflow = 0;
  double outflow = 0;
  for (const BoundaryFigures& boundary : summary.boundaries) {
    flows.add(summary, boundary.area, boundary.mean);
    inflow += std::max(0.0, -boundary.area * boundary.mean.mass_flux);
    outflow += std::max(0.0, boundary.area * boundary.mean.mass_flux);
  }
  Json json = Json::object();
  flows.write(json);
  return json.set("mass_inflow", inflow).set("mass_outflow", outflow);
}

SurfaceLoad load_from(const Json& json, const std::string& suffix) {
  SurfaceLoad load;
  for_each_load(load, [&](const char* name, std::span<double> values) {
    const std::string key = name + suffix;
    if (!json.has(key) && (key == incident_name || !suffix.empty())) return;
    const Vector read = values.size() == 1 ? Vector{json.at(key).number()} : json.at(key).vector();
    std::copy_n(read.begin(), values.size(), values.begin());
  });
  return load;
}

BoundaryFigures boundary_from(const std::string& name, const Json& json,
                              const std::string& suffix = "") {
  BoundaryFigures boundary{name, json.at("area").number(), load_from(json, suffix), {}};
  if (json.has("torque" + suffix)) boundary.torque = json.at("torque" + suffix).vector();
  if (json.has("drag_coefficient" + suffix))
    boundary.drag_coefficient = json.at("drag_coefficient").number();
  if (!json.has("species")) return boundary;
  const Json species = json.at("species");
  for (const std::string& one : species.keys()) {
    if (suffix.empty() || species.at(one).has("pressure" + suffix))
      boundary.species.emplace_back(one, load_from(species.at(one), suffix));
  }
  return boundary;
}

Response response_from(const Json& summary) {
  Response response{.frequency = summary.at("frequency").number(),
                    .fitted = !summary.has("error_estimate")};
  const Json boundaries = summary.at("boundaries");
  for (const std::string& name : boundaries.keys()) {
    const Json own = boundaries.at(name);
    for (const int part : {0, 1})
      response.parts[part].push_back(boundary_from(name, own, part_suffixes[part]));
    response.impedances.emplace_back();
    if (own.has("damping"))
      response.impedances.back() = {own.at("damping").number(), own.at("spring").number()};
  }
  return response;
}

DuctFigures duct_from(const Json& json) {
  DuctFigures duct;
  for (const auto& [name, figure] : duct_figures) duct.*figure = json.at(name).number();
  if (!json.has("species")) return duct;
  for (const std::string& name : json.at("species").keys())
    duct.species.emplace_back(name, json.at("species").at(name).at("mass_flow").number());
  return duct;
}

}  // namespace

Json summary_json(const Summary& summary, const SummaryHeading& heading) {
  Json json = Json::object({{"format", summary_format},
                            {"version", RAREFY_SUMMARY_VERSION},
                            {"name", heading.name},
                            {"units", heading.reduced_units ? "reduced" : "SI"},
                            {"dimensions", heading.dimensions},
                            {"converged", summary.converged}});
  if (summary.axisymmetric) json.set("geometry", "axisymmetric");
  if (!summary.failure.empty()) json.set("failure", summary.failure);
  json.set("steps", summary.steps).set("cheap_iterations", summary.cheap_iterations);
  json.set("time", summary.time);
  if (summary.error_estimate) json.set("error_estimate", summary.error_estimate);
  if (summary.discretisation_error) json.set("discretisation_error", summary.discretisation_error);
  if (summary.shock_thickness) json.set("shock_thickness", summary.shock_thickness);
  if (summary.conductance) json.set("conductance", summary.conductance);
  if (summary.throughput) json.set("throughput", summary.throughput);
  if (summary.response) json.set("frequency", summary.response->frequency);
  if (summary.duct) json.set("duct", duct_json(*summary.duct));
  json.set("mass", summary.mass).set("mean_velocity", summary.mean_velocity);
  json.set("wall_seconds", summary.wall_seconds);
  json.set("collision_evaluations", summary.collision_evaluations);
  json.set("skipped_cells", summary.skipped_cells).set("transforms", summary.transforms);
  json.set("drift", Json::object({{"mass", summary.drift.mass},
                                  {"momentum", summary.drift.momentum},
                                  {"energy", summary.drift.energy}}));
  json.set("warnings", summary.warnings).set("notes", summary.notes);

  Json boundaries = Json::object();
  for (std::size_t i = 0; i < summary.boundaries.size(); ++i)
    boundaries.set(summary.boundaries[i].name, boundary_json(summary, i, heading.dimensions));
  return json.set("boundaries", boundaries).set("balance", balance_json(summary));
}

Summary summary_from(const Json& json) {
  Summary summary;
  summary.converged = json.at("converged").boolean();
  if (json.has("failure")) summary.failure = json.at("failure").string();
  summary.steps = json.at("steps").integer();
  summary.cheap_iterations = json.at("cheap_iterations").integer();
  summary.time = json.at("time").number();
  if (json.has("error_estimate")) summary.error_estimate = json.at("error_estimate").number();
  if (json.has("discretisation_error"))
    summary.discretisation_error = json.at("discretisation_error").number();
  if (json.has("shock_thickness")) summary.shock_thickness = json.at("shock_thickness").number();
  if (json.has("conductance")) summary.conductance = json.at("conductance").number();
  if (json.has("throughput")) summary.throughput = json.at("throughput").number();
  if (json.has("frequency")) summary.response = response_from(json);
  if (json.has("duct")) summary.duct = duct_from(json.at("duct"));
  summary.axisymmetric = json.has("geometry") && json.at("geometry").string() == "axisymmetric";
  summary.mass = json.at("mass").number();
  summary.mean_velocity = json.at("mean_velocity").vector();
  summary.wall_seconds = json.at("wall_seconds").number();
  summary.collision_evaluations = json.at("collision_evaluations").integer();
  summary.skipped_cells = json.at("skipped_cells").integer();
  summary.transforms = json.at("transforms").integer();
  const Json drift = json.at("drift");
  summary.drift = {drift.at("mass").number(), drift.at("momentum").number(),
                   drift.at("energy").number()};
  for (const Json& warning : json.at("warnings").elements()) {
    summary.warnings.push_back(warning.string());
  }
  if (json.has("notes")) {
    for (const Json& note : json.at("notes").elements()) summary.notes.push_back(note.string());
  }
  const Json boundaries = json.at("boundaries");
  for (const std::string& name : boundaries.keys()) {
    summary.boundaries.push_back(boundary_from(name, boundaries.at(name)));
  }
  return summary;
}

}  // namespace rarefy
