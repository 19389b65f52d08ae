#include "io/report/linear_plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/report/field_plots.hpp"
#include "io/report/markup.hpp"
#include "io/result/quantities.hpp"

namespace rarefy {
namespace {

constexpr std::array<const char*, 2> part_labels{"in phase", "quadrature"};

std::string with_unit(const std::string& label, const std::string& unit, bool reduced_units) {
  return reduced_units ? label : fmt::format("{} ({})", label, unit);
}

/// Roughly, each field's largest swing over that of the gas at rest.
std::vector<double> relative_swings(const Fields& fields) {
  std::vector<double> swings(state_fields);
  double fastest = 0, heat = 0;
  for (std::size_t i = 0; i < fields.cells.size(); ++i) {
    for (std::size_t field = 0; field < state_fields && !fields.cells[i].solid; ++field) {
      const double own = field_value(fields.parts[0][i], field);
      const double size = std::hypot(own, field_value(fields.parts[1][i], field));
      const bool is_velocity = field_kind(field).family == Family::velocity;
      swings[field] = std::max(
          swings[field], is_velocity ? size : size / (field_value(fields.cells[i], field) - own));
      (is_velocity ? fastest : heat) = std::max(is_velocity ? fastest : heat, swings[field]);
    }
  }
  for (std::size_t field = 0; field < state_fields; ++field) {
    const double largest = field_kind(field).family == Family::velocity ? fastest : heat;
    swings[field] = largest > 0 ? swings[field] / largest : 0;
  }
  return swings;
}

}  // namespace

void add_response_tables(Page& page, const Summary& summary, int dimensions, bool reduced_units) {
  const Response& response = *summary.response;
  const std::string per = std::array{"", "/m²", "/m", ""}.at(dimensions);
  page.heading("Response");
  page.paragraph(
      fmt::format("For a drive that goes as sin(2 π f t), with f = {}{}, a load changes by its "
                  "part in phase times that, plus its part in quadrature times the cosine.",
                  readable_number(response.frequency), reduced_units ? "" : " Hz"));
  std::vector<Page::Row> bodies, loads;
  for (std::size_t i = 0; i < summary.boundaries.size(); ++i) {
    const std::string& name = summary.boundaries[i].name;
    if (const std::optional<Impedance>& own = response.impedances[i])
      bodies.push_back({name, readable_number(own->damping), readable_number(own->spring)});
    for (int part = 0; part < 2 && summary.boundaries[i].area > 0; ++part) {
      const BoundaryFigures& own = response.parts[part][i];
      Page::Row& row = loads.emplace_back(1, fmt::format("{}, {}", name, part_labels[part]));
      const auto [x, y, z] = summary.force(own.mean, own.area);
      for (const double value : {x, y, z, own.area * own.mean.heat_flux})
        row.push_back(readable_number(value));
    }
  }
  const auto header = [&](const char* label, const char* unit) {
    return with_unit(label, unit + per, reduced_units);
  };
  if (!bodies.empty())
    page.table({"Body", header("Damping", "N s/m"), header("Spring", "N/m")}, bodies);
  page.table({"Total", header("Force x", "N"), header("Force y", "N"), header("Force z", "N"),
              header("Heat flow", "W")},
             loads);
}

void add_response_plots(Page& page, const Fields& fields, bool reduced_units) {
  constexpr double negligible = 1e-4;
  page.heading("Fields of the response");
  const std::vector<double> swings = relative_swings(fields);
  std::array<Fields, 2> parts;
  for (const int part : {0, 1}) {
    parts[part] = {.edges = fields.edges,
                   .cells = fields.parts[part],
                   .axisymmetric = fields.axisymmetric,
                   .corners = fields.corners};
  }
  for (std::size_t field = 0; field < state_fields; ++field) {
    if (!(swings[field] > negligible)) continue;
    const auto read = [&](const CellState& cell) { return field_value(cell, field); };
    const std::string name = field_kinds[field].name;
    const PlotAxis axis = field_axis(field, reduced_units);
    LinePlot plot{position_axis(fields, 0, reduced_units), labelled_for(fields, axis), {}};
    for (const int part : {0, 1}) {
      if (fields.dimensions() == 1) {
        plot.series.emplace_back(profile_series(parts[part], read)).label = part_labels[part];
        continue;
      }
      const ColourMap map = plane_map(parts[part], read, axis, reduced_units);
      if (std::ranges::none_of(map.values, [](double value) { return std::abs(value) > 0; }))
        continue;
      page.figure(name + part_suffixes[part], to_svg(map),
                  fmt::format("Its part {}{}.", part == 1 ? "in " : "", part_labels[part]));
    }
    if (fields.dimensions() == 1) page.figure(name + "_response", to_svg(plot));
  }
}

void add_duct_plots(Page& page, const DuctFigures& duct, bool slot, bool reduced_units) {
  page.heading("Duct");
  const std::string flow = slot ? "kg/s per m of width" : "kg/s";
  std::vector<std::pair<std::string, std::string>> facts{
      {with_unit("Mass flow", flow, reduced_units), readable_number(duct.mass_flow)}};
  for (const auto& [name, own] : duct.species)
    facts.emplace_back(with_unit("Mass flow of " + name, flow, reduced_units),
                       readable_number(own));
  facts.insert(facts.end(), {{with_unit("Pressure difference at zero flow", "Pa", reduced_units),
                              readable_number(duct.zero_flow_pressure_difference)},
                             {"Mean rarefaction δ", readable_number(duct.rarefaction)},
                             {"Poiseuille coefficient", readable_number(duct.poiseuille)},
                             {"Creep coefficient", readable_number(duct.creep)}});
  page.facts(facts);
  const auto series = [&](std::size_t column, const std::string& label) {
    Series own{.label = label};
    for (const std::vector<double>& row : duct.along.rows) {
      own.x.push_back(row[0]);
      own.y.push_back(row[column]);
    }
    return own;
  };
  const PlotAxis x{"Distance from the inlet", reduced_units ? "" : "m"};
  page.figure("duct_pressure",
              to_svg(LinePlot{x, field_axis(pressure_field, reduced_units), {series(1, "")}}));
  if (duct.species.size() < 2) return;
  LinePlot fractions{x, {"Mole fraction"}, {}};
  for (std::size_t s = 0; s < duct.species.size(); ++s)
    fractions.series.push_back(
        series(duct.along.columns.size() - duct.species.size() + s, duct.species[s].first));
  page.figure("duct_composition", to_svg(fractions));
}

}  // namespace rarefy
