#include "app/run/columns.hpp"

#include "io/result/polygon.hpp"
#include "io/result/quantities.hpp"

namespace rarefy {

Columns columns_of(const Fields& fields) {
  Columns columns;
  const auto add = [&](const std::string& name, const auto& value_in) {
    std::vector<double>& column = columns.emplace_back(name, fields.cells.size()).second;
    for (std::size_t cell = 0; cell < column.size(); ++cell) column[cell] = value_in(cell);
  };

  if (fields.unstructured() || fields.axisymmetric) {
    const std::vector<Bulk> bulks = cell_bulks(fields);
    add("volume", [&](std::size_t cell) { return bulks[cell].size; });
    for (std::size_t axis = 0; axis < 2 && fields.unstructured(); ++axis)
      add(axis_names.at(axis), [&](std::size_t cell) { return bulks[cell].centre[axis]; });
  }
  std::size_t stride = 1;
  for (std::size_t axis = 0; axis < fields.edges.size() && !fields.unstructured(); ++axis) {
    const auto edge = [&](std::size_t cell, int side) {
      return fields.edges[axis][cell / stride % fields.count(axis) + side];
    };
    const std::string name = axis_names.at(axis);
    add(name, [&](std::size_t cell) { return (edge(cell, 0) + edge(cell, 1)) / 2; });
    add('d' + name, [&](std::size_t cell) { return edge(cell, 1) - edge(cell, 0); });
    stride *= fields.count(axis);
  }
  for (const std::size_t field : field_list(fields.gas)) {
    add(field_name(field, fields.gas),
        [&](std::size_t cell) { return field_value(fields.cells[cell], field); });
  }
  for (std::size_t part = 0; part < fields.parts.size() && fields.oscillates(); ++part) {
    for (const std::size_t field : field_list(fields.gas)) {
      add(field_name(field, fields.gas) + part_suffixes.at(part),
          [&](std::size_t cell) { return field_value(fields.parts.at(part)[cell], field); });
    }
  }
  add("directions", [&](std::size_t cell) { return fields.cells[cell].directions; });
  add("modes", [&](std::size_t cell) { return fields.cells[cell].modes; });
  add("solid", [&](std::size_t cell) { return fields.cells[cell].solid ? 1 : 0; });
  return columns;
}

Columns columns_of(const History& history) {
  Columns columns;
  for (std::size_t c = 0; c < history.columns.size(); ++c) {
    std::vector<double>& column = columns.emplace_back(history.columns[c], 0).second;
    for (const std::vector<double>& row : history.rows) column.push_back(row[c]);
  }
  return columns;
}

}  // namespace rarefy
