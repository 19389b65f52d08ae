#include "app/study/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/result/quantities.hpp"

namespace rarefy {
namespace {

/// Each load's two parts, and the same as an amplitude and a lead over the drive, in degrees.
void add_response(const RunResult& result, std::vector<Figure>& figures) {
  const Summary& summary = result.summary;
  const Response& response = *summary.response;
  const bool totals = result.planned.dimensions() > 1;
  const double speed =
      result.planned.gas.thermal_speed(result.planned.initial[0].streams[0].temperature);
  const auto loads = [&](int part, std::size_t index) {
    const BoundaryFigures& own = response.parts[part][index];
    const auto [x, y, z] = summary.force(own.mean, totals ? own.area : 1);
    return std::array{x, y, z, (totals ? own.area : 1) * own.mean.heat_flux / speed};
  };
  double noise = 0;
  for (std::size_t entry = 0; entry < 2 * summary.boundaries.size(); ++entry) {
    for (const double value : loads(static_cast<int>(entry % 2), entry / 2))
      noise = std::max(noise, 1e-7 * std::abs(value));
  }
  for (std::size_t i = 0; i < summary.boundaries.size(); ++i) {
    const std::string name = summary.boundaries[i].name + ".";
    if (const std::optional<Impedance>& own = response.impedances[i])
      figures.insert(figures.end(),
                     {{name + "damping", own->damping}, {name + "spring", own->spring}});
    for (int k = 0; k < 4; ++k) {
      const std::string load = k == 3 ? name + (totals ? "heat_flow" : "heat_flux")
                                      : name + (totals ? "force_" : "traction_") + axis_names[k];
      const double unit = k == 3 ? speed : 1, first = unit * loads(0, i)[k],
                   second = unit * loads(1, i)[k];
      const bool swings = std::hypot(first, second) > unit * noise;
      figures.insert(figures.end(),
                     {{load + part_suffixes[0], first, unit * noise},
                      {load + part_suffixes[1], second, unit * noise},
                      {load + "_amplitude", std::hypot(first, second), unit * noise},
                      {load + "_phase", swings ? std::atan2(second, first) * 180 / pi : 0}});
    }
  }
}

std::vector<Figure> linear_figures(const RunResult& result) {
  const Summary& summary = result.summary;
  std::vector<Figure> figures;
  if (summary.response) add_response(result, figures);
  if (!summary.duct) return figures;
  for (const auto& [name, figure] : duct_figures)
    figures.push_back({std::string("duct.") + name, *summary.duct.*figure});
  for (const auto& [name, flow] : summary.duct->species)
    figures.push_back({fmt::format("duct.species.{}.mass_flow", name), flow});
  if (summary.throughput) figures.push_back({"throughput", *summary.throughput});
  if (summary.conductance) figures.push_back({"conductance", *summary.conductance});
  return figures;
}

}  // namespace

std::vector<Figure> figures_of(const RunResult& result) {
  if (result.planned.linear()) return linear_figures(result);
  double pressure = 0, temperature = 0;
  for (const CellState& cell : result.fields.cells) {
    pressure = std::max(pressure, cell.pressure);
    temperature = std::max(temperature, cell.temperature);
  }
  if (!(temperature > 0)) return {};
  constexpr double rounding = 1e-11;
  const double speed = result.planned.gas.thermal_speed(temperature);
  const double stress = rounding * pressure;

  const Summary& summary = result.summary;
  std::vector<Figure> figures;
  const auto add_vector = [&](const std::string& name, const Vector& value, double factor,
                              double noise) {
    for (int a = 0; a < 3; ++a) {
      figures.push_back({name + "_" + axis_names[a], factor * value[a], factor * noise});
    }
  };
  const auto add_boundary = [&](const std::string& name, const SurfaceLoad& load, double whole) {
    const auto add_load = [&](const char* force, const char* heat, const char* mass,
                              const Vector& traction, double area) {
      add_vector(name + force, traction, area, stress);
      figures.push_back({name + heat, area * load.heat_flux, area * stress * speed});
      figures.push_back({name + mass, area * load.mass_flux, area * stress / speed});
    };
    add_load(".traction", ".heat_flux", ".mass_flux", load.traction, 1);
    if (result.planned.dimensions() > 1)
      add_load(".force", ".heat_flow", ".mass_flow", summary.force(load, 1), whole);
  };

  for (const BoundaryFigures& boundary : summary.boundaries) {
    add_boundary(boundary.name, boundary.mean, boundary.area);
    for (const auto& [name, mean] : boundary.species)
      add_boundary(fmt::format("{}.species.{}", boundary.name, name), mean, boundary.area);
  }
  add_vector("mean_velocity", summary.mean_velocity, 1, rounding * speed);
  figures.push_back({"mass", summary.mass});
  if (summary.shock_thickness) figures.push_back({"shock_thickness", *summary.shock_thickness});

  double length = 0;
  for (const std::vector<double>& edges : result.fields.edges)
    length = std::max(length, edges.back() - edges.front());
  for (const BoundaryFigures& boundary : summary.boundaries) {
    const std::string& name = boundary.name;
    figures.push_back(
        {name + ".incident_mass_flux", boundary.mean.incident_mass_flux, stress / speed});
    for (const auto& [species, mean] : boundary.species) {
      figures.push_back({fmt::format("{}.species.{}.incident_mass_flux", name, species),
                         mean.incident_mass_flux, stress / speed});
    }
    if (boundary.torque)
      add_vector(name + ".torque", *boundary.torque, 1, stress * boundary.area * length);
    if (boundary.drag_coefficient)
      figures.push_back({name + ".drag_coefficient", *boundary.drag_coefficient});
  }
  if (summary.throughput) figures.push_back({"throughput", *summary.throughput});
  if (summary.conductance) figures.push_back({"conductance", *summary.conductance});
  if (summary.response) add_response(result, figures);

  if (result.planned.dimensions() == 0) {
    const CellState& cell = result.fields.cells.front();
    figures.push_back({"temperature", cell.temperature});
    add_vector("temperature", {cell.stress[0], cell.stress[1], cell.stress[2]},
               cell.temperature / cell.pressure, stress);
    figures.push_back({"stress_xy", cell.stress[3], stress});
    add_vector("heat_flux", cell.heat_flux, 1, stress * speed);
    for (const std::size_t field : field_list(result.fields.gas, 0)) {
      const bool is_velocity = field_kind(field).family == Family::velocity;
      figures.push_back({field_name(field, result.fields.gas), field_value(cell, field),
                         is_velocity ? rounding * speed : 0});
    }
    const History& history = result.history;
    for (std::size_t i = 0; i < history.columns.size() && !history.rows.empty(); ++i) {
      const std::string& name = history.columns[i];
      if (name == "fourth_moment" || name == "entropy") {
        figures.push_back({name, history.rows.back()[i]});
      }
    }
  }
  return figures;
}

const Figure* find_figure(const std::vector<Figure>& figures, const std::string& name) {
  const auto found = std::ranges::find(figures, name, &Figure::name);
  return found == figures.end() ? nullptr : &*found;
}

}  // namespace rarefy
