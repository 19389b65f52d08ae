#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/core/number.hpp"
#include "io/report/axis.hpp"
#include "io/report/field_plots.hpp"
#include "io/report/markup.hpp"
#include "io/report/page.hpp"
#include "io/report/plot.hpp"
#include "io/report/report.hpp"

namespace rarefy {
namespace {

/// A varied key, and then a figure, that spans this ratio gets a logarithmic axis.
constexpr double logarithmic_key_ratio = 30, logarithmic_figure_ratio = 100;

using SweepRow = std::vector<std::string>;

std::string cell_of(const SweepRow& row, std::size_t column) {
  return column < row.size() ? row[column] : "";
}

/// NaN unless the whole cell is a number.
double number_in(const std::string& cell) { return parse_number(cell).value_or(std::nan("")); }

/// In the order in which they first appear.
std::vector<std::string> values_of(const SweepTable& table, std::size_t column) {
  std::vector<std::string> values;
  std::set<std::string> seen;
  for (const SweepRow& row : table.rows) {
    if (seen.insert(cell_of(row, column)).second) values.push_back(cell_of(row, column));
  }
  return values;
}

/// What follows the number in a value such as "3 MHz"; empty if there is no such thing.
std::string unit_in(const std::string& value) {
  const std::size_t blank = value.find(' ');
  const bool measured = blank != std::string::npos && parse_number(value.substr(0, blank));
  return measured ? value.substr(blank + 1) : "";
}

/// NaN unless the value is a number in this unit.
double number_in(const std::string& value, const std::string& unit) {
  if (unit_in(value) != unit) return std::nan("");
  return number_in(unit.empty() ? value : value.substr(0, value.find(' ')));
}

/// Logarithmic if the numbers are positive and span decades. Anything but numbers in one unit are
/// categories.
PlotAxis key_axis(const std::string& key, const std::vector<std::string>& values) {
  PlotAxis axis{key, unit_in(values.front())};
  DataRange extent;
  for (const std::string& value : values) {
    if (std::isnan(number_in(value, axis.unit))) return {.label = key, .names = values};
    extent.add(number_in(value, axis.unit), axis);
  }
  axis.logarithmic = extent.low > 0 && extent.high >= logarithmic_key_ratio * extent.low;
  return axis;
}

/// The angle in degrees, plus the whole turns that bring it nearest to the last of a curve.
double unwrapped(double angle, const std::vector<double>& earlier) {
  const auto last =
      std::find_if(earlier.rbegin(), earlier.rend(), [](double y) { return !std::isnan(y); });
  return last == earlier.rend() ? angle : *last + std::remainder(angle - *last, 360.0);
}

std::string curve_label(const SweepTable& table, const SweepRow& row, std::size_t varied,
                        std::size_t across) {
  std::vector<std::string> parts;
  for (std::size_t key = 0; key < varied; ++key) {
    if (key == across) continue;
    const std::string& name = table.columns[key];
    parts.push_back(fmt::format("{} = {}", name.substr(name.rfind('.') + 1), cell_of(row, key)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

void add_sweep_plots(Page& page, const SweepTable& table, bool reduced_units) {
  const std::size_t varied = std::min<std::size_t>(std::max(table.varied, 1), table.columns.size());
  std::size_t across = 0;
  for (std::size_t key = 1; key < varied; ++key) {
    if (values_of(table, key).size() > values_of(table, across).size()) across = key;
  }
  const PlotAxis x = key_axis(table.columns[across], values_of(table, across));
  const auto x_of = [&](const SweepRow& row) {
    const std::string cell = cell_of(row, across);
    if (x.names.empty()) return number_in(cell, x.unit);
    return static_cast<double>(std::find(x.names.begin(), x.names.end(), cell) - x.names.begin());
  };
  std::vector<SweepRow> rows = table.rows;
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const SweepRow& a, const SweepRow& b) { return x_of(a) < x_of(b); });

  for (std::size_t column = varied; column < table.columns.size(); ++column) {
    const std::string& name = table.columns[column];
    LinePlot plot{x, {name, reduced_units ? "" : figure_unit(name)}, {}};
    DataRange extent;
    for (const SweepRow& row : rows) {
      const std::string label = curve_label(table, row, varied, across);
      auto series = std::find_if(plot.series.begin(), plot.series.end(),
                                 [&](const Series& s) { return s.label == label; });
      if (series == plot.series.end()) {
        series = plot.series.insert(series, {.label = label, .stroke = Stroke::line_and_markers});
      }
      series->x.push_back(x_of(row));
      const double value = number_in(cell_of(row, column));
      series->y.push_back(figure_unit(name) == "°" ? unwrapped(value, series->y) : value);
      extent.add(series->y.back(), plot.y);
    }
    if (!(extent.high - extent.low > 1e-9 * std::max(-extent.low, extent.high))) continue;
    plot.y.logarithmic =
        x.logarithmic && extent.low > 0 && extent.high >= logarithmic_figure_ratio * extent.low;
    page.figure(name, to_svg(plot));
  }
}

}  // namespace

std::vector<std::filesystem::path> write_sweep_report(const std::filesystem::path& folder,
                                                      const ReportSubject& subject,
                                                      const SweepTable& table) {
  Page page(subject.name, fmt::format("A sweep of {} runs", table.rows.size()),
            table.warnings.empty());
  page.list("Warnings", table.warnings, true);
  page.heading("Table");
  std::vector<SweepRow> rows = table.rows;
  for (SweepRow& row : rows) {
    for (std::size_t column = std::max(table.varied, 0); column < row.size(); ++column) {
      if (const double value = number_in(row[column]); !std::isnan(value))
        row[column] = readable_number(value, 6);
    }
  }
  page.table(table.columns, rows);
  if (table.rows.size() > 1 && !table.columns.empty()) {
    page.heading("Plots");
    add_sweep_plots(page, table, subject.reduced_units);
  }
  page.listing("Case", subject.case_text);
  return page.write(folder);
}

}  // namespace rarefy
