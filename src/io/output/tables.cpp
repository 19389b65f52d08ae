#include "io/output/tables.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "io/output/named_values.hpp"
#include "io/result/polygon.hpp"
#include "io/result/quantities.hpp"

namespace rarefy {
namespace {

void add_position_columns(CsvWriter& csv, int dimensions) {
  for (int axis = 0; axis < dimensions; ++axis) {
    csv.text(axis_names[axis]).text(std::string("d") + axis_names[axis]);
  }
}

auto column_adder(CsvWriter& csv) {
  return [&csv](const char* name, auto values) { csv.texts(column_names(name, values.size())); };
}

auto number_adder(CsvWriter& csv) {
  return [&csv](const char* /*name*/, auto values) { csv.numbers(values); };
}

}  // namespace

std::string profile_csv(const Fields& fields) {
  CsvWriter csv;
  if (fields.unstructured()) {
    csv.text("x").text("y");
  } else {
    add_position_columns(csv, fields.dimensions());
  }
  const CellState any;
  for_each_moment(any, column_adder(csv));
  csv.text("directions").text("modes");
  const std::vector<std::size_t> further = field_list(fields.gas, 0);
  for (const std::size_t field : further) csv.text(field_name(field, fields.gas));
  const bool mapped = fields.unstructured() || fields.axisymmetric;
  const std::vector<Bulk> bulks = mapped ? cell_bulks(fields) : std::vector<Bulk>();
  if (mapped) csv.text("volume");
  const std::vector<std::size_t> swinging =
      fields.oscillates() ? field_list(fields.gas) : std::vector<std::size_t>();
  for (const char* suffix : part_suffixes) {
    for (const std::size_t field : swinging) csv.text(field_name(field, fields.gas) + suffix);
  }
  csv.end_row();

  for (std::size_t index = 0; index < fields.cells.size(); ++index) {
    const CellState& cell = fields.cells[index];
    if (cell.solid) continue;
    std::size_t rest = index;
    if (fields.unstructured()) csv.numbers(bulks[index].centre);
    for (const std::vector<double>& edges : fields.edges) {
      if (fields.unstructured()) break;
      const std::size_t i = rest % (edges.size() - 1);
      rest /= edges.size() - 1;
      csv.number((edges[i] + edges[i + 1]) / 2).number(edges[i + 1] - edges[i]);
    }
    for_each_moment(cell, number_adder(csv));
    csv.number(cell.directions).number(cell.modes);
    for (const std::size_t field : further) csv.number(field_value(cell, field));
    if (mapped) csv.number(bulks[index].size);
    for (const std::vector<CellState>& part : fields.parts) {
      for (const std::size_t field : swinging) csv.number(field_value(part[index], field));
    }
    csv.end_row();
  }
  return csv.table();
}

std::string history_csv(const History& history) {
  CsvWriter csv;
  csv.texts(history.columns).end_row();
  for (const std::vector<double>& row : history.rows) csv.numbers(row).end_row();
  return csv.table();
}

History history_from(const CsvTable& table) {
  History history{table.columns(), std::vector<std::vector<double>>(table.rows())};
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < history.columns.size(); ++column) {
      const bool unknown = table.text(row, column).ends_with("nan");
      history.rows[row].push_back(unknown ? std::nan("") : table.number(row, column));
    }
  }
  return history;
}

std::string boundaries_csv(const std::vector<BoundaryFigures>& boundaries, int dimensions,
                           const std::optional<Response>& response) {
  const int parts = response && !response->fitted ? 2 : 0;
  CsvWriter csv;
  csv.text("boundary");
  add_position_columns(csv, dimensions);
  csv.texts(column_names("normal", 3));
  const SurfaceLoad any;
  for_each_load(any, column_adder(csv));
  csv.text("area");
  for (int part = 0; part < parts; ++part) {
    for_each_load(any, [&](const char* name, auto values) {
      for (const std::string& column : column_names(name, values.size()))
        csv.text(column + part_suffixes[part]);
    });
  }
  csv.end_row();

  for (std::size_t b = 0; b < boundaries.size(); ++b) {
    const BoundaryFigures& boundary = boundaries[b];
    for (std::size_t i = 0; i < boundary.elements.size(); ++i) {
      const SurfaceElement& element = boundary.elements[i];
      csv.text(boundary.name);
      for (int axis = 0; axis < dimensions; ++axis) {
        csv.number(element.centre[axis]).number(element.size[axis]);
      }
      csv.numbers(element.normal);
      for_each_load(element.load, number_adder(csv));
      csv.number(element.area);
      for (int part = 0; part < parts; ++part)
        for_each_load(response->parts[part][b].elements[i].load, number_adder(csv));
      csv.end_row();
    }
  }
  return csv.table();
}

void add_elements(const CsvTable& table, std::vector<BoundaryFigures>& boundaries,
                  const std::string& suffix) {
  const auto has = [&](const std::string& name) {
    return std::ranges::count(table.columns(), name) > 0;
  };
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto read = [&](const std::string& name, std::span<double> values,
                          const std::string& end = "") {
      if (name == incident_name && !has(name)) return;
      const std::vector<std::string> columns = column_names(name, values.size());
      for (std::size_t i = 0; i < values.size(); ++i) {
        values[i] = table.number(row, table.column(columns[i] + end));
      }
    };
    SurfaceElement element;
    for (int axis = 0; axis < 3; ++axis) {
      const std::string name = axis_names[axis];
      if (!has(name)) break;
      read(name, {&element.centre[axis], 1});
      read('d' + name, {&element.size[axis], 1});
    }
    read("normal", element.normal);
    for_each_load(element.load, [&](const char* name, auto values) { read(name, values, suffix); });
    element.area = 1;
    for (const double size : element.size) element.area *= size > 0 ? size : 1;
    if (has("area")) read("area", {&element.area, 1});
    for (BoundaryFigures& boundary : boundaries) {
      if (boundary.name == table.text(row, table.column("boundary"))) {
        boundary.elements.push_back(element);
      }
    }
  }
}

std::string marginals_csv(const DistributionSample& sample, int dimensions) {
  const auto& weights = sample.weights;
  std::array<std::vector<double>, 3> marginals;
  for (int axis = 0; axis < 3; ++axis) marginals[axis].resize(weights[axis].size());
  std::size_t node = 0;
  for (std::size_t k = 0; k < weights[2].size(); ++k) {
    for (std::size_t j = 0; j < weights[1].size(); ++j) {
      for (std::size_t i = 0; i < weights[0].size(); ++i) {
        const double f = sample.f[node++];
        marginals[0][i] += f * weights[1][j] * weights[2][k];
        marginals[1][j] += f * weights[0][i] * weights[2][k];
        marginals[2][k] += f * weights[0][i] * weights[1][j];
      }
    }
  }

  CsvWriter csv;
  csv.texts({"axis", "velocity", "weight", "f"});
  for (int axis = 0; axis < dimensions; ++axis) csv.text(axis_names[axis]);
  csv.end_row();
  for (int axis = 0; axis < 3; ++axis) {
    if (sample.nodes[axis].size() < 2) continue;  // velocity space lacks this axis
    for (std::size_t i = 0; i < sample.nodes[axis].size(); ++i) {
      csv.text(axis_names[axis]).number(sample.nodes[axis][i]).number(weights[axis][i]);
      csv.number(marginals[axis][i]).numbers(std::span(sample.position).first(dimensions));
      csv.end_row();
    }
  }
  return csv.table();
}

}  // namespace rarefy
