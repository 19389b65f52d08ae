#include "validation/compare/render.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "io/output/json.hpp"

namespace rarefy {
namespace {

std::string percent(double part, double whole) {
  const double value = 100 * part / whole;
  return std::abs(value) < 1e4 ? fmt::format("{:.3f}%", value) : fmt::format("{:.2g}%", value);
}

std::string over_noise(double value, const FieldDifference& field) {
  if (!(field.noise > 0)) return "-";
  const double ratio = value / field.noise;
  const char* mark = field.noise_stated ? "" : "~";
  return ratio < 1e4 ? fmt::format("{}{:.1f}", mark, ratio) : fmt::format("{}{:.2g}", mark, ratio);
}

std::string aligned(const TextTable& table) {
  std::vector<std::size_t> widths(table[0].size());
  for (const auto& row : table) {
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
  }
  std::string text = "\n";
  for (const auto& row : table) {
    text += fmt::format("{:<{}}", row[0], widths[0]);
    for (std::size_t c = 1; c < row.size(); ++c) text += fmt::format("  {:>{}}", row[c], widths[c]);
    text += '\n';
  }
  return text;
}

std::string period_text(const Comparison& comparison) {
  if (!comparison.period) return {};
  return fmt::format(", from time {:.4g} to {:.4g}", (*comparison.period)[0],
                     (*comparison.period)[1]);
}

}  // namespace

TextTable field_table(const Comparison& comparison) {
  TextTable table = {{"field", "relative to", "rms", "largest", "allowed rms", "rms/noise",
                      "largest/noise", "verdict"}};
  for (const FieldDifference& field : comparison.fields) {
    table.push_back({field.name, fmt::format("{} {:.4g}", field.basis, field.scale),
                     percent(field.rms, field.scale), percent(field.largest, field.scale),
                     percent(field.allowed, field.scale), over_noise(field.rms, field),
                     over_noise(field.largest, field), field.passed ? "ok" : "FAIL"});
  }
  return table;
}

TextTable wall_table(const Comparison& comparison) {
  TextTable table = {
      {"boundary", "result", "reference", "noise", "difference", "allowed", "verdict"}};
  for (const WallDifference& wall : comparison.walls) {
    const double difference = wall.ours - wall.reference;
    const double size = std::abs(wall.reference);
    const auto shown = [&](double value) {
      return size > wall.allowed ? percent(value, size) : fmt::format("{:.2g}", value);
    };
    table.push_back({fmt::format("{} {}", wall.boundary, wall.name),
                     fmt::format("{:.6g}", wall.ours), fmt::format("{:.6g}", wall.reference),
                     wall.noise > 0 ? fmt::format("{:.2g}", wall.noise) : "-", shown(difference),
                     shown(wall.allowed), wall.passed ? "ok" : "FAIL"});
  }
  return table;
}

std::vector<std::string> table_key(const Comparison& comparison) {
  const auto any = [&](const auto& test) {
    return std::any_of(comparison.fields.begin(), comparison.fields.end(), test);
  };
  std::vector<std::string> key;
  if (any([](const FieldDifference& field) { return field.basis == "level"; })) {
    key.emplace_back("level: a flux that is nearly constant is measured against its mean");
  }
  if (any([](const FieldDifference& field) { return field.basis == "flow"; })) {
    key.emplace_back(
        "flow: a field that is flat, or only noise, is measured against the flow's strength");
  }
  if (any([](const FieldDifference& field) { return !field.noise_stated && field.noise > 0; })) {
    key.push_back(
        fmt::format("~: the reference states no noise, so it is estimated from neighbouring {}",
                    comparison.period ? "samples" : "bins"));
  }
  return key;
}

std::string verdict(const Comparison& comparison) {
  const std::string limit =
      fmt::format("the tolerance of {:g}% and the noise", 100 * comparison.tolerance);
  std::vector<std::string> missed;
  std::vector<std::string> met;
  for (const FieldDifference& field : comparison.fields) {
    (field.passed ? met : missed).push_back(field.name);
  }
  for (const WallDifference& wall : comparison.walls) {
    (wall.passed ? met : missed).push_back(fmt::format("{} {}", wall.boundary, wall.name));
  }
  if (comparison.passed) {
    return fmt::format("PASS: every figure is within what is allowed by {}: {}{}", limit,
                       fmt::join(met, ", "), period_text(comparison));
  }
  std::vector<std::string> reasons = comparison.failures;
  if (!missed.empty())
    reasons.push_back(fmt::format("beyond {}: {}", limit, fmt::join(missed, ", ")));
  if (!met.empty()) reasons.push_back(fmt::format("ok: {}", fmt::join(met, ", ")));
  return fmt::format("FAIL: {}", fmt::join(reasons, "; "));
}

std::string subject_line(const Comparison& comparison) {
  const std::string sides = fmt::format("{} against {}", comparison.result, comparison.reference);
  if (comparison.period) {
    return fmt::format("{}, in {} samples{}", sides, comparison.bins, period_text(comparison));
  }
  return comparison.bins == 0 ? sides : fmt::format("{}, in {} bins", sides, comparison.bins);
}

std::string comparison_text(const Comparison& comparison) {
  std::string text = subject_line(comparison) + '\n';
  for (const std::string& note : comparison.notes) text += fmt::format("note: {}\n", note);
  if (!comparison.fields.empty()) text += aligned(field_table(comparison));
  for (const std::string& line : table_key(comparison)) text += fmt::format("  {}\n", line);
  if (!comparison.walls.empty()) text += aligned(wall_table(comparison));
  text += '\n';
  if (!comparison.report.empty()) text += fmt::format("Plots: {}\n", comparison.report.string());
  return text + verdict(comparison) + '\n';
}

std::string comparison_json(const Comparison& comparison) {
  Json fields = Json::object();
  for (const FieldDifference& field : comparison.fields) {
    fields.set(field.name, Json::object({{"passed", field.passed},
                                         {"rms", field.rms},
                                         {"largest", field.largest},
                                         {"allowed", field.allowed},
                                         {"range", field.range},
                                         {"scale", field.scale},
                                         {"basis", field.basis},
                                         {"rms_relative", field.rms / field.scale},
                                         {"largest_relative", field.largest / field.scale},
                                         {"noise", field.noise},
                                         {"noise_stated", field.noise_stated},
                                         {"rms_over_noise", field.rms / field.noise},
                                         {"largest_over_noise", field.largest / field.noise}}));
  }
  Json walls = Json::array();
  for (const WallDifference& wall : comparison.walls) {
    walls.push(Json::object({{"boundary", wall.boundary},
                             {"name", wall.name},
                             {"passed", wall.passed},
                             {"result", wall.ours},
                             {"reference", wall.reference},
                             {"noise", wall.noise},
                             {"allowed", wall.allowed}}));
  }
  Json period;
  if (comparison.period) {
    period = Json::array();
    for (const double time : *comparison.period) period.push(time);
  }
  return Json::object(
             {{"passed", comparison.passed},
              {"result", comparison.result},
              {"reference", comparison.reference},
              {"tolerance", comparison.tolerance},
              {"bins", comparison.bins},
              {"period", period},
              {"fields", fields},
              {"walls", walls},
              {"failures", comparison.failures},
              {"notes", comparison.notes},
              {"warnings", comparison.warnings},
              {"report", comparison.report.empty() ? Json() : Json(comparison.report.string())}})
      .text();
}

}  // namespace rarefy
