#include "io/report/field_plots.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/report/axis.hpp"
#include "io/report/markup.hpp"
#include "io/result/quantities.hpp"

namespace rarefy {
namespace {

constexpr double in_solid = std::numeric_limits<double>::quiet_NaN();

/// A component below this share of the largest of its kind is taken for the solver's tolerance.
constexpr double negligible_component = 1e-4;
/// A positive field that spans more than this ratio gets a logarithmic axis.
constexpr double logarithmic_field_ratio = 200;

using FieldExtents = std::array<DataRange, field_kinds.size()>;

FieldExtents field_extents(const Fields& fields) {
  FieldExtents extents;
  const PlotAxis linear;
  for (const CellState& cell : fields.cells) {
    if (cell.solid) continue;
    for (std::size_t field = 0; field < extents.size(); ++field)
      extents[field].add(field_value(cell, field), linear);
  }
  return extents;
}

double magnitude_of(const DataRange& extent) { return std::max({0.0, -extent.low, extent.high}); }

/// False for a component that symmetry makes zero: what remains of it is the solver's tolerance.
bool is_worth_plotting(std::size_t field, const FieldExtents& extents) {
  const auto largest = [&](std::size_t first) {
    return std::max({magnitude_of(extents[first]), magnitude_of(extents[first + 1]),
                     magnitude_of(extents[first + 2])});
  };
  const double own = magnitude_of(extents[field]);
  const double pressure = magnitude_of(extents[pressure_field]);
  switch (field_kind(field).family) {
    case Family::velocity:
      return own > negligible_component * largest(velocity_field) &&
             pressure * own > negligible_component * largest(heat_flux_field);
    case Family::heat_flux:
      return own > negligible_component * largest(heat_flux_field) &&
             own > 1e-9 * pressure * largest(velocity_field);
    case Family::shear:
      return own > negligible_component * largest(stress_field + 3) && own > 1e-10 * pressure;
    default:
      return true;
  }
}

std::size_t middle_layer(const Fields& fields) {
  if (fields.dimensions() < 3) return 0;
  const auto& z = fields.edges[2];
  return std::upper_bound(z.begin() + 1, z.end() - 1, (z.front() + z.back()) / 2) - z.begin() - 1;
}

void add_plot(Page& page, const std::string& name, const Fields& fields, const CellReader& read,
              const PlotAxis& value, bool reduced_units, const std::string& caption = "") {
  if (fields.dimensions() > 1) {
    page.figure(name, to_svg(plane_map(fields, read, value, reduced_units)), caption);
    return;
  }
  LinePlot plot{position_axis(fields, 0, reduced_units),
                labelled_for(fields, value),
                {profile_series(fields, read)}};
  const auto& edges = fields.edges[0];
  plot.x.includes = {edges.front(), edges.back()};
  if (value.whole) {  // a step at each edge
    Series steps;
    for (std::size_t i = 0; i < 2 * fields.cells.size(); ++i) {
      steps.x.push_back(edges[(i + 1) / 2]);
      steps.y.push_back(plot.series[0].y[i / 2]);
    }
    plot.series = {steps};
  }
  page.figure(name, to_svg(plot), caption);
}

void add_effort_plots(Page& page, const Fields& fields, bool reduced_units) {
  add_plot(
      page, "directions", fields, [](const CellState& cell) { return cell.directions; },
      {.label = "Collision directions M", .whole = true, .includes = {0, 1}}, reduced_units,
      "0 where no transform was needed.");
  add_plot(
      page, "modes", fields, [](const CellState& cell) { return cell.modes; },
      {.label = "Collision modes N", .whole = true, .includes = {0, 1}}, reduced_units,
      "0 where no transform was needed.");
}

/// Below this speed there is only error. Heat that is conducted through gas at rest gives the speed
/// that the error is a share of.
double still_speed(const Fields& fields, const Summary& summary) {
  constexpr double rounding = 1e-9;
  double fastest = 0, heat = 0, pressure = 0;
  for (const CellState& cell : fields.cells) {
    fastest = std::max(fastest, dot(cell.velocity, cell.velocity));
    heat = std::max(heat, dot(cell.heat_flux, cell.heat_flux));
    pressure = std::max(pressure, cell.pressure);
  }
  const double error = std::max(negligible_component, summary.discretisation_error.value_or(0));
  return std::max({negligible_component * std::sqrt(fastest),
                   pressure > 0 ? error * std::sqrt(heat) / pressure : 0,
                   rounding * typical_speed(fields, summary.mass)});
}

}  // namespace

PlotAxis position_axis(std::size_t axis, bool reduced_units) {
  return {axis_names[axis], reduced_units ? "" : "m"};
}

PlotAxis position_axis(const Fields& fields, std::size_t axis, bool reduced_units) {
  PlotAxis named = position_axis(axis, reduced_units);
  if (fields.axisymmetric && axis + 1 == fields.edges.size()) named.label = "r";
  return named;
}

PlotAxis labelled_for(const Fields& fields, PlotAxis axis) {
  std::string& label = axis.label;
  const std::size_t end = std::min(label.find(" of "), label.size());
  const std::size_t start = label.find_last_not_of("xyz", end - 1);
  if (!fields.axisymmetric || start == std::string::npos || label[start] != ' ') return axis;
  for (std::size_t i = end - 1; i > start; --i) {
    if (label[i] != 'x') label.replace(i, 1, label[i] == 'y' ? "r" : "θ");
  }
  return axis;
}

PlotAxis field_axis(std::size_t field, bool reduced_units, const GasLabels& gas) {
  const FieldKind kind = field_kind(field);
  return {gas.species.empty() ? kind.label : field_label(field, gas),
          reduced_units ? "" : kind.unit};
}

PlotAxis fitted_axis(std::size_t field, const DataRange& extent, bool reduced_units,
                     const GasLabels& gas) {
  PlotAxis axis = field_axis(field, reduced_units, gas);
  const Family family = field_kind(field).family;
  if (family == Family::shear || family == Family::heat_flux) {
    // A flux that is conserved should look constant.
    const double middle = (extent.low + extent.high) / 2;
    axis.includes = {0.95 * middle, 1.05 * middle};
  } else if (family != Family::velocity && family != Family::fraction) {
    axis.logarithmic = extent.low > 0 && extent.high > logarithmic_field_ratio * extent.low;
  }
  return axis;
}

std::string figure_unit(const std::string& column) {
  static const std::vector<std::pair<const char*, const char*>> units = {
      {"time", "s"},
      {"temperature", "K"},
      {"pressure", "Pa"},
      {"traction", "Pa"},
      {"stress", "Pa"},
      {"heat_flux", "W/m²"},
      {"energy_flux", "W/m²"},
      {"mass_flux", "kg/m²/s"},
      {"incident_mass_flux", "kg/m²/s"},
      {"velocity", "m/s"},
      {"mean_temperature", "K"},
      {"rotational_temperature", "K"},
      {"mass_density", "kg/m³"},
      {"mean_velocity", "m/s"},
      {"number_density", "m⁻³"}};
  const std::string figure = column.substr(column.rfind('.') + 1);
  if (figure.ends_with("_phase") && !figure.ends_with("_in_phase")) return "°";
  for (const auto& [stem, unit] : units) {
    if (figure.starts_with(stem)) return unit;
  }
  return {};
}

Series profile_series(const Fields& fields, const CellReader& read) {
  Series series;
  for (std::size_t i = 0; i < fields.count(0); ++i) {
    series.x.push_back((fields.edges[0][i] + fields.edges[0][i + 1]) / 2);
    series.y.push_back(fields.cells[i].solid ? in_solid : read(fields.cells[i]));
  }
  return series;
}

ColourMap plane_map(const Fields& fields, const CellReader& read, const PlotAxis& value,
                    bool reduced_units) {
  ColourMap map{.x = position_axis(0, reduced_units),
                .y = position_axis(fields, 1, reduced_units),
                .value = labelled_for(fields, value),
                .edges = {fields.edges[0], fields.edges[1]},
                .values = {},
                .corners = fields.corners};
  const std::size_t layer =
      fields.unstructured() ? fields.cells.size() : fields.count(0) * fields.count(1);
  const std::size_t first = layer * middle_layer(fields);
  for (std::size_t i = first; i < first + layer; ++i) {
    map.values.push_back(fields.cells[i].solid ? in_solid : read(fields.cells[i]));
  }
  return map;
}

std::vector<std::array<Point, 2>> wall_lines(const Fields& fields, const Summary& summary) {
  std::vector<std::array<Point, 2>> lines;
  for (const BoundaryFigures& body : summary.boundaries) {
    if (!body.torque || fields.dimensions() != 2) continue;
    for (const SurfaceElement& element : body.elements) {
      const auto [x, y] = element.chord();
      const Vector& centre = element.centre;
      lines.push_back(
          {{{centre[0] - x / 2, centre[1] - y / 2}, {centre[0] + x / 2, centre[1] + y / 2}}});
    }
  }
  return lines;
}

ColourMap flow_map(const Fields& fields, const Summary& summary, bool reduced_units) {
  PlotAxis axis = field_axis(velocity_field, reduced_units);
  axis.label = "Speed";
  axis.includes = {0};
  const auto speed = [](const CellState& cell) {
    return std::sqrt(dot(cell.velocity, cell.velocity));
  };
  ColourMap map = plane_map(fields, speed, axis, reduced_units);
  map.walls = wall_lines(fields, summary);
  map.still = still_speed(fields, summary);
  const auto moves = [&](const CellState& cell) {
    return std::hypot(cell.velocity[0], cell.velocity[1]) > map.still;
  };
  if (std::ranges::none_of(fields.cells, moves)) return map;
  for (std::size_t i = 0; i < 2; ++i) {
    const auto component = [&](const CellState& cell) { return cell.velocity[i]; };
    map.flow[i] = plane_map(fields, component, axis, reduced_units).values;
  }
  return map;
}

double typical_speed(const Fields& fields, double mass) {
  double pressure = 0, volume = 1;
  for (const CellState& cell : fields.cells) pressure = std::max(pressure, cell.pressure);
  if (!(mass > 0)) return 0;
  for (const auto& edges : fields.edges) volume *= edges.back() - edges.front();
  if (fields.axisymmetric)
    volume *= pi * (fields.edges.back().front() + fields.edges.back().back());
  return std::sqrt(pressure * volume / mass);
}

void add_field_plots(Page& page, const Fields& fields, const Summary& summary, bool reduced_units) {
  page.heading(fields.dimensions() == 1 ? "Profiles" : "Fields");
  if (fields.dimensions() == 3) {
    const std::size_t k = middle_layer(fields);
    page.paragraph(
        fmt::format("The middle layer of cells, at z = {}{}.",
                    readable_number((fields.edges[2][k] + fields.edges[2][k + 1]) / 2, 3),
                    reduced_units ? "" : " m"));
  }
  const FieldExtents extents = field_extents(fields);
  const bool moves =
      is_worth_plotting(velocity_field, extents) || is_worth_plotting(velocity_field + 1, extents);
  if (fields.dimensions() > 1 && moves) {
    const ColourMap map = flow_map(fields, summary, reduced_units);
    page.figure("speed", to_svg(map),
                map.flow[0].empty() ? "In the plane the gas is at rest, to within the run's error."
                                    : "Streamlines in the plane.");
  }
  std::vector<const char*> zero;
  for (std::size_t field = 0; field < field_kinds.size(); ++field) {
    if (field > pressure_field && field_kind(field).family == Family::pressure) continue;
    if (!is_worth_plotting(field, extents)) {
      zero.push_back(field_kinds[field].name);
      continue;
    }
    add_plot(
        page, field_kinds[field].name, fields,
        [&](const CellState& cell) { return field_value(cell, field); },
        fitted_axis(field, extents[field], reduced_units), reduced_units);
  }
  if (!summary.duct) add_effort_plots(page, fields, reduced_units);
  if (!zero.empty()) page.paragraph(fmt::format("Too small to plot: {}.", fmt::join(zero, ", ")));
}

}  // namespace rarefy
