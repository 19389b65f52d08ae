#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/output/json.hpp"
#include "io/output/text_table.hpp"
#include "validation/verify/verify.hpp"

namespace rarefy {
namespace {

const char* accuracy_word(Accuracy accuracy) {
  return accuracy == Accuracy::fine ? "fine" : "standard";
}

/// Each column's heading, and this row's entry in it.
std::vector<std::pair<std::string, std::string>> row_cells(const CheckRow& row, Measure measure) {
  const auto figure = [measure](const std::optional<double>& value) -> std::string {
    if (!value) return "";
    if (measure == Measure::error) return fmt::format("{:.3e}", *value);
    return measure == Measure::absolute ? fmt::format("{:.4f}", *value)
                                        : fmt::format("{:.6g}", *value);
  };
  std::vector<std::pair<std::string, std::string>> cells{{"quantity", row.quantity}};
  for (const auto& [name, value] : row.parameters) {
    cells.emplace_back(name, fmt::format("{:g}", value));
  }
  cells.emplace_back("rarefy", figure(row.value));
  cells.emplace_back("published", figure(row.published));
  cells.emplace_back("converged", figure(row.converged_value));
  if (measure == Measure::relative) {
    cells.emplace_back("difference", fmt::format("{:+.3f}%", 100 * row.difference));
    cells.emplace_back("limit", fmt::format("{:.3f}%", 100 * row.limit));
  } else if (measure == Measure::absolute) {
    cells.emplace_back("difference", fmt::format("{:+.4f}", row.difference));
    cells.emplace_back("limit", figure(row.limit));
  } else {
    cells.emplace_back("limit", row.published ? "" : figure(row.limit));
  }
  cells.emplace_back("iterations", row.iterations ? std::to_string(*row.iterations) : "");
  cells.emplace_back("cheap", row.iterations ? std::to_string(row.cheap_iterations) : "");
  cells.emplace_back("", row.passed() ? "ok" : "MISS");
  return cells;
}

Json row_object(const CheckRow& row, Measure measure) {
  Json json = Json::object();
  if (!row.quantity.empty()) json.set("quantity", row.quantity);
  for (const auto& [name, value] : row.parameters) {
    json.set(name, value == std::round(value) ? Json(std::llround(value)) : Json(value));
  }
  json.set(measure == Measure::error ? "error" : "value", row.value);
  if (row.published) json.set("published", *row.published);
  if (row.converged_value) json.set("converged_value", *row.converged_value);
  if (measure != Measure::error) json.set("difference", row.difference);
  json.set("limit", row.limit);
  if (row.iterations) {
    json.set("iterations", *row.iterations).set("cheap_iterations", row.cheap_iterations);
  }
  if (!row.failure.empty()) json.set("failure", row.failure);
  return json.set("passed", row.passed());
}

Json check_object(const Check& check) {
  Json json = Json::object({{"name", check.name},
                            {"title", check.title},
                            {"source", check.source},
                            {"notes", check.notes},
                            {"passed", check.passed()}});
  if (check.accuracy) json.set("accuracy", accuracy_word(*check.accuracy));
  Json rows = Json::array();
  for (const CheckRow& row : check.rows) rows.push(row_object(row, check.measure));
  return json.set("rows", rows);
}

}  // namespace

std::string check_text(const Check& check) {
  std::string text = fmt::format("{}: {}\nFrom {}.\n", check.name, check.title, check.source);
  for (const std::string& note : check.notes) text += note + "\n";

  TextRows table(1);
  std::set<std::string> failures;
  for (const CheckRow& row : check.rows) {
    table.front().clear();
    table.emplace_back();
    for (const auto& [heading, entry] : row_cells(row, check.measure)) {
      table.front().push_back(heading);
      table.back().push_back(entry);
    }
    if (!row.failure.empty()) failures.insert(row.failure);
  }
  text += text_table(table);
  for (const std::string& failure : failures) text += failure + "\n";
  return text + fmt::format("{}: {} of {} within the limit{}.\n", check.passed() ? "PASS" : "MISS",
                            std::ranges::count_if(check.rows, &CheckRow::passed), check.rows.size(),
                            check.accuracy
                                ? fmt::format(" at {} accuracy", accuracy_word(*check.accuracy))
                                : "");
}

std::string check_json(const Check& check) { return check_object(check).text(); }

std::string checks_json(const std::vector<Check>& checks) {
  Json list = Json::array();
  for (const Check& check : checks) list.push(check_object(check));
  return Json::object({{"passed", std::ranges::all_of(checks, &Check::passed)}, {"checks", list}})
      .text();
}

}  // namespace rarefy
