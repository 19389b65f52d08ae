#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "io/report/axis.hpp"
#include "io/report/course_plots.hpp"
#include "io/report/field_plots.hpp"
#include "io/report/gas_plots.hpp"
#include "io/report/linear_plots.hpp"
#include "io/report/markup.hpp"
#include "io/report/page.hpp"
#include "io/report/report.hpp"
#include "io/report/wall_plots.hpp"
#include "io/result/quantities.hpp"

namespace rarefy {
namespace {

/// A history of more iterations than this is drawn without markers.
constexpr std::size_t most_marked_iterations = 60;

/// Writes figures with their SI units, or bare if the units are reduced.
struct UnitWriter {
  bool reduced = false;

  [[nodiscard]] std::string unit(const std::string& si) const { return reduced ? "" : si; }
  [[nodiscard]] std::string value(double number, const std::string& si, int digits = 5) const {
    return readable_number(number, digits) + (reduced || si.empty() ? "" : " " + si);
  }
  [[nodiscard]] std::string header(const std::string& label, const std::string& si) const {
    return reduced ? label : fmt::format("{} ({})", label, si);
  }
};

std::string run_status(const Summary& summary, const UnitWriter& units) {
  if (!summary.converged)
    return summary.failure.empty() ? "Not finished" : "Not finished: " + summary.failure;
  const bool periodic = summary.response && summary.response->frequency > 0;
  if (summary.error_estimate)
    return fmt::format("{} after {} iterations", periodic ? "Periodic" : "Steady", summary.steps);
  return fmt::format("Reached t = {} in {} steps", units.value(summary.time, "s"), summary.steps);
}

/// The dimensions that a total covers.
int spanned(const Fields& fields) { return fields.axisymmetric ? 3 : fields.dimensions(); }

void add_run_facts(Page& page, const Fields& fields, const Summary& summary,
                   const UnitWriter& units) {
  constexpr std::array<const char*, 4> mass_units = {"kg/m³", "kg/m²", "kg/m", "kg"};
  std::vector<std::size_t> counts;
  for (const auto& edges : fields.edges) counts.push_back(edges.size() - 1);
  if (fields.unstructured()) counts = {fields.cells.size()};
  const Drift& drift = summary.drift;
  std::vector<std::pair<std::string, std::string>> facts = {
      {"Cells written",
       counts.empty() ? "1 (homogeneous)" : fmt::format("{}", fmt::join(counts, " × "))},
      {"Wall time", readable_number(summary.wall_seconds, 3) + " s"},
      {"Collision evaluations",
       fmt::format("{} ({} skipped)", summary.collision_evaluations, summary.skipped_cells)},
      {"Transforms", std::to_string(summary.transforms)},
      {"Mass", units.value(summary.mass, mass_units.at(spanned(fields)))},
      {"Largest drift",
       readable_number(
           std::max({std::abs(drift.mass), std::abs(drift.momentum), std::abs(drift.energy)}), 2)}};
  if (summary.error_estimate)
    facts.emplace_back("Estimated iteration error", readable_number(*summary.error_estimate, 2));
  if (summary.discretisation_error) {
    facts.emplace_back("Estimated discretisation error",
                       readable_number(100 * *summary.discretisation_error, 2) + "% of the signal");
  }
  if (summary.shock_thickness)
    facts.emplace_back("Shock thickness", units.value(*summary.shock_thickness, "m"));
  if (fields.axisymmetric) facts.emplace_back("Geometry", "Axisymmetric about x");
  std::string per = std::array{"", " per m²", " per m of depth", ""}.at(spanned(fields));
  if (summary.duct) per = fields.dimensions() == 1 ? " per m of width" : "";
  if (summary.conductance)
    facts.emplace_back("Conductance",
                       units.value(*summary.conductance * (units.reduced ? 1 : 1000), "L/s" + per));
  if (summary.throughput)
    facts.emplace_back("Throughput", units.value(*summary.throughput * (units.reduced ? 1 : 10),
                                                 "mbar L/s" + per));
  for (const BoundaryFigures& body : summary.boundaries) {
    if (body.drag_coefficient)
      facts.emplace_back("Drag coefficient of " + body.name,
                         readable_number(*body.drag_coefficient));
  }
  page.facts(facts);
}

void add_boundary_tables(Page& page, const Summary& summary, int dimensions,
                         const UnitWriter& units) {
  if (summary.boundaries.empty()) return;
  page.heading("Boundaries");
  page.paragraph(
      "Traction is the force on the boundary per area. Heat and mass count as positive out of the "
      "gas.");
  const auto rows = [&](bool totals) {
    std::vector<Page::Row> table;
    const auto add = [&](const std::string& name, const SurfaceLoad& mean, double area) {
      Page::Row& row = table.emplace_back(1, name);
      if (!totals) row.push_back(readable_number(mean.pressure));
      const auto [x, y, z] = totals ? summary.force(mean, area) : mean.traction;
      const double share = totals ? area : 1;
      for (const double value : {x, y, z, share * mean.heat_flux, share * mean.mass_flux,
                                 share * mean.incident_mass_flux})
        row.push_back(readable_number(value));
    };
    for (const BoundaryFigures& boundary : summary.boundaries) {
      add(boundary.name, boundary.mean, boundary.area);
      if (boundary.species.size() < 2) continue;
      for (const auto& [species, mean] : boundary.species)
        add(fmt::format("{}: {}", boundary.name, species), mean, boundary.area);
    }
    return table;
  };
  const bool round = summary.axisymmetric;
  page.table(
      {"Mean", units.header("Pressure", "Pa"), units.header("Traction x", "Pa"),
       units.header(round ? "Traction r" : "Traction y", "Pa"),
       units.header(round ? "Traction θ" : "Traction z", "Pa"), units.header("Heat flux", "W/m²"),
       units.header("Mass flux", "kg/m²/s"), units.header("Incident", "kg/m²/s")},
      rows(false));
  if (dimensions < 2) return;
  const std::string depth = dimensions == 2 && !round ? "/m" : "";
  page.table({"Total", units.header("Force x", "N" + depth), units.header("Force y", "N" + depth),
              units.header("Force z", "N" + depth), units.header("Heat flow", "W" + depth),
              units.header("Mass flow", "kg/s" + depth), units.header("Incident", "kg/s" + depth)},
             rows(true));
  std::vector<Page::Row> torques;
  for (const BoundaryFigures& body : summary.boundaries) {
    if (!body.torque) continue;
    Page::Row& row = torques.emplace_back(1, body.name);
    for (const double value : *body.torque) row.push_back(readable_number(value));
  }
  if (torques.empty()) return;
  page.table(
      {round ? "About the axis" : "About its centre", units.header("Torque x", "N m" + depth),
       units.header("Torque y", "N m" + depth), units.header("Torque z", "N m" + depth)},
      torques);
}

/// Columns that share a plot: one figure at each boundary, or the components of one quantity.
struct HistoryGroup {
  std::string name;
  std::vector<Series> series;
};

/// Each species' own columns share a plot, and rotation shares that of the temperatures.
std::optional<std::pair<std::string, std::string>> gas_group_and_label(const std::string& column,
                                                                       const GasLabels& gas) {
  if (column == "rotational_temperature") return {{"temperature", "rotational"}};
  if (column == "temperature" && gas.rotates) return {{"temperature", "translational"}};
  for (const std::string& species : gas.species) {
    if (!column.ends_with("_" + species)) continue;
    const std::string figure = column.substr(0, column.size() - species.size() - 1);
    const auto is_it = [&](const FieldKind& kind) { return figure == kind.name; };
    if (figure == "mass" || figure == "fourth_moment" || std::ranges::any_of(species_kinds, is_it))
      return {{"species_" + figure, species}};
  }
  return std::nullopt;
}

std::pair<std::string, std::string> group_and_label(const std::string& column,
                                                    const Summary& summary, const GasLabels& gas) {
  if (auto own = gas_group_and_label(column, gas)) return *std::move(own);
  std::string owner;
  for (const BoundaryFigures& boundary : summary.boundaries) {
    const std::string& name = boundary.name;
    const bool owns = column.size() > name.size() + 1 && column.starts_with(name) &&
                      (column[name.size()] == '.' || column[name.size()] == '_');
    if (owns && name.size() > owner.size()) owner = name;
  }
  if (!owner.empty()) return {column.substr(owner.size() + 1), owner};
  const auto last = column.rfind('_');
  const bool component = last != std::string::npos && last + 1 < column.size() &&
                         column.find_first_not_of("xyz", last + 1) == std::string::npos;
  if (component) return {column.substr(0, last), column.substr(last + 1)};
  return {column, ""};
}

/// A group's name, without what marks it as the species'.
std::string bare_figure(const std::string& name) {
  constexpr std::string_view mark = "species_";
  return name.substr(name.starts_with(mark) ? mark.size() : 0);
}

PlotAxis history_axis(const std::string& name, int dimensions, const UnitWriter& units) {
  constexpr std::array<const char*, 4> per = {"/m³", "/m²", "/m", ""};
  const std::string figure = bare_figure(name);
  PlotAxis axis{name, units.unit(figure_unit(figure))};
  std::replace(axis.label.begin(), axis.label.end(), '_', ' ');
  if (!name.empty() && name[0] >= 'a' && name[0] <= 'z')
    axis.label[0] = static_cast<char>(name[0] - 'a' + 'A');
  for (const auto& [total, unit] : {std::pair{"mass", "kg"},
                                    {"momentum", "N s"},
                                    {"angular_momentum", "N m s"},
                                    {"energy", "J"}}) {
    if (figure == total) axis.unit = units.unit(fmt::format("{}{}", unit, per.at(dimensions)));
  }
  axis.logarithmic =
      name.find("error") != std::string::npos || name.find("residual") != std::string::npos;
  axis.whole = name == "iteration";
  return axis;
}

/// The size of the terms that cancel in a figure that is zero, such as the mass flux at a wall.
double cancelling_size(const std::string& name, const Fields& fields, double mass) {
  double pressure = 0;
  for (const CellState& cell : fields.cells) pressure = std::max(pressure, cell.pressure);
  if (name.starts_with("traction") || name.starts_with("stress")) return pressure;
  if (!(mass > 0 && pressure > 0)) return 0;
  const double speed = typical_speed(fields, mass);
  if (name == "mass_flux") return pressure / speed;
  if (name == "momentum") return mass * speed;
  if (name == "angular_momentum") return mass * speed * fields.edges.back().back();
  if (name.starts_with("species_velocity")) return speed;
  return name.ends_with("_flux") ? pressure * speed : 0;
}

/// Whether a group shows more than rounding.
bool varies(const HistoryGroup& group, double cancelling) {
  return std::any_of(group.series.begin(), group.series.end(), [&](const Series& series) {
    DataRange extent;
    for (const double value : series.y) extent.add(value, {});
    const double size = std::max({-extent.low, extent.high, cancelling});
    return extent.high - extent.low > 1e-9 * size;
  });
}

void add_history_plots(Page& page, const History& history, const Fields& fields,
                       const Summary& summary, const UnitWriter& units) {
  if (history.rows.size() < 2 || history.columns.size() < 2) return;
  const bool iterations = history.columns[0] == "iteration";
  const auto column = [&](std::size_t c) {
    std::vector<double> values;
    values.reserve(history.rows.size());
    for (const auto& row : history.rows) values.push_back(c < row.size() ? row[c] : std::nan(""));
    return values;
  };
  std::vector<HistoryGroup> groups;
  for (std::size_t c = 1; c < history.columns.size(); ++c) {
    auto [name, label] = group_and_label(history.columns[c], summary, fields.gas);
    if (fields.axisymmetric && history.columns[c] == "momentum_z") {
      name = "angular_momentum";
      label.clear();
    }
    auto group = groups.begin();
    while (group != groups.end() && group->name != name) ++group;
    if (group == groups.end()) group = groups.insert(group, {name, {}});
    const bool few = iterations && history.rows.size() <= most_marked_iterations;
    group->series.push_back({.label = label,
                             .x = column(0),
                             .y = column(c),
                             .stroke = few ? Stroke::line_and_markers : Stroke::line});
  }
  std::erase_if(groups, [&](const HistoryGroup& group) {
    return !varies(group, cancelling_size(group.name, fields, summary.mass));
  });
  if (groups.empty()) return;
  page.heading(iterations ? "Convergence" : "History");
  for (HistoryGroup& group : groups) {
    const LinePlot plot{history_axis(history.columns[0], spanned(fields), units),
                        history_axis(group.name, spanned(fields), units), std::move(group.series)};
    page.figure("history_" + group.name, to_svg(plot));
  }
}

void add_final_state(Page& page, const CellState& cell, const GasLabels& gas,
                     const UnitWriter& units) {
  page.heading("Final state");
  std::vector<std::pair<std::string, std::string>> facts;
  for (const std::size_t field : field_list(gas)) {
    facts.emplace_back(field_label(field, gas),
                       units.value(field_value(cell, field), field_kind(field).unit));
  }
  facts.emplace_back("Collision directions M", std::to_string(cell.directions));
  facts.emplace_back("Collision modes N", std::to_string(cell.modes));
  page.facts(facts);
}

}  // namespace

std::vector<std::filesystem::path> write_run_report(const std::filesystem::path& folder,
                                                    const ReportSubject& subject,
                                                    const Fields& fields, const Summary& summary,
                                                    const History& history,
                                                    const RunCourse& course) {
  const UnitWriter units{subject.reduced_units};
  Page page(subject.name, run_status(summary, units), summary.converged);
  add_run_facts(page, fields, summary, units);
  page.list("Warnings", summary.warnings, true);
  page.list("Notes", summary.notes, false);
  if (summary.duct)
    add_duct_plots(page, *summary.duct, fields.dimensions() == 1, subject.reduced_units);
  if (summary.response) add_response_tables(page, summary, spanned(fields), subject.reduced_units);
  if (fields.dimensions() > 0) {
    // A flow that is one cell wide along its axis is a profile along the radius.
    Fields shown = fields;
    if (fields.axisymmetric && !fields.unstructured() && fields.count(0) == 1)
      shown.edges = {fields.edges[1]};
    if (fields.oscillates()) {
      add_response_plots(page, shown, subject.reduced_units);
    } else {
      add_field_plots(page, shown, summary, subject.reduced_units);
    }
    add_close_views(page, shown, summary, subject.reduced_units);
    add_wall_plots(page, shown, summary, subject.reduced_units);
    add_gas_plots(page, shown, Presence(fields, subject.rotating), subject.reduced_units);
  }
  add_course_plots(page, course, fields.gas, fields.dimensions(), subject.reduced_units);
  if (!summary.duct) add_boundary_tables(page, summary, fields.dimensions(), units);
  add_history_plots(page, history, fields, summary, units);
  if (fields.dimensions() == 0 && !fields.cells.empty())
    add_final_state(page, fields.cells[0], fields.gas, units);
  page.listing("Case", subject.case_text);
  return page.write(folder);
}

}  // namespace rarefy
