#include "validation/reference/tecplot.hpp"

#include <algorithm>
#include <numeric>

#include "base/core/errors.hpp"
#include "validation/reference/names.hpp"
#include "validation/reference/tecplot_zone.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

bool starts_record(const TecplotTokens::Token& token) {
  return !token.quoted && is_one_of(lower(token.text),
                                    "title filetype variables zone text geometry customlabels "
                                    "datasetauxdata varauxdata");
}

void read_variables(TecplotTokens& tokens, Table& table) {
  if (!table.columns.empty()) {
    // Files that were joined end to end repeat their header.
    Table again;
    read_variables(tokens, again);
    const auto same = [](const Column& a, const Column& b) { return a.header == b.header; };
    if (std::equal(again.columns.begin(), again.columns.end(), table.columns.begin(),
                   table.columns.end(), same)) {
      return;
    }
    tokens.fail("has a second list of VARIABLES, unlike the first; split the file");
  }
  tokens.take();
  while (!tokens.at_end() && !starts_record(tokens.peek())) {
    const auto name = tokens.take();
    if (!name.quoted && name.text.find_first_of("[(") == 0 && !table.columns.empty()) {
      table.columns.back().header.append(" ").append(name.text);
    } else {
      table.columns.push_back({std::string(name.text)});
    }
  }
}

bool has_cell_values(const TecplotZone& zone) {
  return std::count(zone.in_cells.begin(), zone.in_cells.end(), true) > 0;
}

/// Adds a row for each cell. A coordinate becomes the centre and width of the cell's bounding box,
/// and any other variable at the nodes their mean.
void add_cell_rows(const TecplotZone& zone, Table& table) {
  for (std::size_t v = 0; v < zone.values.size(); ++v) {
    const auto width = std::find_if(table.columns.begin(), table.columns.end(),
                                    [&](const Column& column) { return column.width_of == v; });
    auto& values = table.columns[v].values;
    for (std::size_t cell = 0; cell < zone.cells.size() / zone.corners; ++cell) {
      std::vector<double> at;
      for (std::size_t corner = 0; corner < zone.corners; ++corner) {
        at.push_back(
            zone.values[v][zone.in_cells[v] ? cell : zone.cells[cell * zone.corners + corner]]);
      }
      const auto [low, high] = std::minmax_element(at.begin(), at.end());
      if (width != table.columns.end()) width->values.push_back(*high - *low);
      const bool boxed = width != table.columns.end() || zone.in_cells[v];
      values.push_back(boxed ? (*low + *high) / 2
                             : std::accumulate(at.begin(), at.end(), 0.0) /
                                   static_cast<double>(zone.corners));
    }
  }
}

void add_zones(const std::vector<TecplotZone>& zones, Table& table) {
  const std::size_t variables = table.columns.size();
  const bool cells = has_cell_values(zones[0]);
  bool timed = std::any_of(zones.begin(), zones.end(), [](const auto& z) { return z.time != 0; });
  for (std::size_t v = 0; v < variables; ++v) {
    const auto meaning = interpret(table.columns[v].header);
    timed = timed && !(meaning && meaning->role == Role::time);
    if (cells && !zones[0].in_cells[v] && (!meaning || meaning->role == Role::centre)) {
      table.columns.push_back({.meaning = "-", .width_of = v});
    }
  }
  std::vector<double> times;
  for (const TecplotZone& zone : zones) {
    if (has_cell_values(zone) != cells) {
      throw InputError(table.origin +
                       ": has values at nodes in one zone and in cells in another; write the zones "
                       "of the volume to a file of their own");
    }
    if (cells) add_cell_rows(zone, table);
    for (std::size_t v = 0; v < variables && !cells; ++v) {
      auto& values = table.columns[v].values;
      values.insert(values.end(), zone.values[v].begin(), zone.values[v].end());
    }
    table.lines.insert(table.lines.end(), zone.lines.begin(), zone.lines.end());
    table.lines.resize(table.rows(), zone.lines.empty() ? 0 : zone.lines.back());
    times.resize(table.rows(), zone.time);
  }
  if (timed) table.columns.push_back({"SOLUTIONTIME", "time", times});
  table.added_columns = table.columns.size() - variables;
}

}  // namespace

bool is_tecplot(std::string_view text) {
  bool variables = false;
  for (const auto line : split(text.substr(0, 1 << 16), '\n')) {
    const std::string start = lower(trim(line).substr(0, 9));
    if (variables && start.starts_with("zone")) return true;
    variables = variables || start == "variables" ||
                (start.starts_with("title") && lower(line).find("variables") != std::string::npos);
  }
  return false;
}

Table parse_tecplot(std::string_view text, const std::string& origin) {
  constexpr std::size_t most_variables = 1000;
  Table table;
  table.origin = origin;
  table.repeats = Repeats::shared_node;
  TecplotTokens tokens(text, origin);
  std::vector<TecplotZone> zones;
  // Repeats and shared variables let a file state more values than it has bytes, but not many more.
  double budget = 1e5 + 50 * static_cast<double>(text.size());
  while (!tokens.at_end()) {
    const bool record = starts_record(tokens.peek());
    const auto token = tokens.take();
    if (!record) continue;  // the rest of a title, a text or a geometry
    if (lower(token.text) == "variables" && token.before_equals) read_variables(tokens, table);
    if (lower(token.text) != "zone") continue;
    if (table.columns.empty() || table.columns.size() > most_variables) {
      tokens.fail("expected VARIABLES = and from 1 to 1000 names before the first ZONE");
    }
    zones.push_back(read_zone(tokens, table.columns.size(), zones, budget));
  }
  if (!zones.empty()) add_zones(zones, table);
  if (table.rows() == 0) throw InputError(origin + ": is a Tecplot file with no values in a ZONE");
  table.comments = tokens.comments();
  return table;
}

}  // namespace rarefy::reading
