#include "app/study/parameter_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/output/csv.hpp"
#include "io/output/json.hpp"
#include "io/output/text_table.hpp"
#include "setup/case/text.hpp"

namespace rarefy {
namespace {

enum class Detail { full, brief };

/// Runs may differ in their boundaries, so these are the figures of any of them.
std::vector<std::string> figure_names(const ParameterStudy& sweep, Detail detail) {
  std::vector<std::string> names;
  std::set<std::string> seen, shown;
  for (const ParameterRun& run : sweep.runs) {
    for (const Figure& figure : run.figures) {
      if (seen.insert(figure.name).second) names.push_back(figure.name);
      if (detail == Detail::full || std::abs(figure.value) > figure.noise)
        shown.insert(figure.name);
    }
  }
  std::erase_if(names, [&](const std::string& name) { return !shown.contains(name); });
  return names;
}

TextRows sweep_rows(const ParameterStudy& sweep, Detail detail) {
  const std::vector<std::string> names = figure_names(sweep, detail);
  TextRows rows{sweep.keys};
  rows[0].insert(rows[0].end(), names.begin(), names.end());
  rows[0].insert(rows[0].end(), {"steps", "converged", "folder"});
  for (const ParameterRun& run : sweep.runs) {
    std::vector<std::string>& row = rows.emplace_back(run.values);
    for (const std::string& name : names) {
      const Figure* figure = find_figure(run.figures, name);
      row.push_back(figure == nullptr        ? ""
                    : detail == Detail::full ? fmt::format("{}", figure->value + 0.0)
                                             : fmt::format("{:.6g}", figure->value + 0.0));
    }
    row.insert(row.end(),
               {std::to_string(run.steps), run.converged ? "true" : "false", run.folder});
  }
  return rows;
}

/// A number or a vector if the text is one, and otherwise the text.
Json value_json(const std::string& text) {
  if (text.find_first_not_of("0123456789+-.eE[], ") != std::string::npos ||
      std::ranges::count(text, '[') > 1) {
    return text;
  }
  try {
    return Json::parse(text, "value");
  } catch (const std::exception&) {
    return text;
  }
}

}  // namespace

std::string sweep_csv(const ParameterStudy& sweep) {
  CsvWriter csv;
  for (const auto& row : sweep_rows(sweep, Detail::full)) csv.texts(row).end_row();
  return csv.table();
}

std::string sweep_json(const ParameterStudy& sweep) {
  Json rows = Json::array();
  for (const ParameterRun& run : sweep.runs) {
    Json row = Json::object();
    for (std::size_t i = 0; i < sweep.keys.size(); ++i) {
      row.set(sweep.keys[i], value_json(run.values[i]));
    }
    for (const Figure& figure : run.figures) row.set(figure.name, figure.value);
    row.set("steps", run.steps).set("converged", run.converged).set("folder", run.folder);
    row.set("warnings", run.warnings);
    if (!run.converged) row.set("failure", run.failure);
    rows.push(row);
  }
  return Json::object({{"converged", sweep.converged()}, {"keys", sweep.keys}, {"rows", rows}})
      .text();
}

std::string sweep_text(const ParameterStudy& sweep) {
  TextRows rows = sweep_rows(sweep, Detail::brief);
  for (auto& row : rows) {
    for (std::string& entry : row) entry = input::printable(entry);
  }
  return text_table(rows);
}

SweepTable sweep_page_table(const ParameterStudy& sweep) {
  const TextRows rows = sweep_rows(sweep, Detail::brief);
  SweepTable table{.columns = rows.front(),
                   .rows = {rows.begin() + 1, rows.end()},
                   .varied = static_cast<int>(sweep.keys.size()),
                   .warnings = {}};
  for (const ParameterRun& run : sweep.runs) {
    if (!run.converged) table.warnings.push_back(sweep.label(run) + ": " + run.failure);
    for (const std::string& warning : run.warnings) {
      table.warnings.push_back(sweep.label(run) + ": " + warning);
    }
  }
  return table;
}

}  // namespace rarefy
