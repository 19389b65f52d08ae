#include "io/output/summary_json.hpp"

#include <algorithm>

#include "io/output/named_values.hpp"

namespace rarefy {
namespace {

/// Loads times areas.
struct Flows {
  Vector force{};
  double heat = 0;
  double energy = 0;
  double mass = 0;

  void add(const BoundaryFigures& boundary) {
    for (int axis = 0; axis < 3; ++axis)
      force[axis] += boundary.area * boundary.mean.traction[axis];
    heat += boundary.area * boundary.mean.heat_flux;
    energy += boundary.area * boundary.mean.energy_flux;
    mass += boundary.area * boundary.mean.mass_flux;
  }

  void write(Json& json) const {
    json.set("force", force).set("heat_flow", heat).set("energy_flow", energy);
    json.set("mass_flow", mass);
  }
};

Json boundary_json(const BoundaryFigures& boundary, int dimensions) {
  Json json = Json::object({{"area", boundary.area}});
  for_each_load(boundary.mean, [&](const char* name, std::span<const double> values) {
    json.set(name,
             values.size() == 1 ? Json(values[0]) : Json(Vector{values[0], values[1], values[2]}));
  });
  if (dimensions > 1) {
    Flows flows;
    flows.add(boundary);
    flows.write(json);
  }
  return json;
}

Json balance_json(const std::vector<BoundaryFigures>& boundaries) {
  Flows flows;
  double inflow = 0;
  double outflow = 0;
  for (const BoundaryFigures& boundary : boundaries) {
    flows.add(boundary);
    inflow += std::max(0.0, -boundary.area * boundary.mean.mass_flux);
    outflow += std::max(0.0, boundary.area * boundary.mean.mass_flux);
  }
  Json json = Json::object();
  flows.write(json);
  return json.set("mass_inflow", inflow).set("mass_outflow", outflow);
}

BoundaryFigures boundary_from(const std::string& name, const Json& json) {
  BoundaryFigures boundary;
  boundary.name = name;
  boundary.area = json.at("area").number();
  for_each_load(boundary.mean, [&](const char* key, std::span<double> values) {
    const Vector read = values.size() == 1 ? Vector{json.at(key).number()} : json.at(key).vector();
    std::copy_n(read.begin(), values.size(), values.begin());
  });
  return boundary;
}

}  // namespace

Json summary_json(const Summary& summary, const SummaryHeading& heading) {
  Json json = Json::object({{"format", summary_format},
                            {"version", RAREFY_SUMMARY_VERSION},
                            {"name", heading.name},
                            {"units", heading.reduced_units ? "reduced" : "SI"},
                            {"dimensions", heading.dimensions},
                            {"converged", summary.converged}});
  if (!summary.failure.empty()) json.set("failure", summary.failure);
  json.set("steps", summary.steps).set("cheap_iterations", summary.cheap_iterations);
  json.set("time", summary.time);
  if (summary.error_estimate) json.set("error_estimate", summary.error_estimate);
  if (summary.discretisation_error) json.set("discretisation_error", summary.discretisation_error);
  if (summary.shock_thickness) json.set("shock_thickness", summary.shock_thickness);
  json.set("mass", summary.mass).set("mean_velocity", summary.mean_velocity);
  json.set("wall_seconds", summary.wall_seconds);
  json.set("collision_evaluations", summary.collision_evaluations);
  json.set("skipped_cells", summary.skipped_cells).set("transforms", summary.transforms);
  json.set("drift", Json::object({{"mass", summary.drift.mass},
                                  {"momentum", summary.drift.momentum},
                                  {"energy", summary.drift.energy}}));
  json.set("warnings", summary.warnings).set("notes", summary.notes);

  Json boundaries = Json::object();
  for (const BoundaryFigures& boundary : summary.boundaries) {
    boundaries.set(boundary.name, boundary_json(boundary, heading.dimensions));
  }
  return json.set("boundaries", boundaries).set("balance", balance_json(summary.boundaries));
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
