#include "validation/reference/cells.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

std::string_view unquoted(std::string_view cell) {
  cell = trim(cell);
  if (cell.starts_with("=\"")) cell.remove_prefix(1);  // how spreadsheets are told "this is text"
  const bool quoted =
      cell.size() >= 2 && cell.front() == cell.back() && (cell[0] == '"' || cell[0] == '\'');
  return quoted ? trim(cell.substr(1, cell.size() - 2)) : cell;
}

std::size_t cell_end(std::string_view line, char delimiter) {
  constexpr std::string_view openers = "\"[(";
  constexpr std::string_view closers = "\"])";
  unsigned unmatched = 0;  // remembered, so that a line of brackets is searched only once
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (line[i] == delimiter || (delimiter == ' ' && line[i] == '\t')) return i;
    const auto kind = openers.find(line[i]);
    if (kind == std::string_view::npos || (unmatched >> kind & 1U) != 0) continue;
    const auto length = line.substr(i + 1, 200).find(closers[kind]);
    if (length == std::string_view::npos) {
      unmatched |= 1U << kind;
    } else {
      i += length + 1;
    }
  }
  return line.size();
}

bool starts_with_spreadsheet_error(std::string_view line) {
  const auto errors = words("#N/A #DIV/0! #VALUE! #NUM! #REF! #NAME?");
  return std::any_of(errors.begin(), errors.end(),
                     [&](auto error) { return line.starts_with(error); });
}

/// Numbers count for a row, and words against it.
int row_score(std::span<const std::string_view> cells) {
  int score = 0;
  for (const auto cell : cells) {
    if (!is_missing(cell)) score += is_number(cell) ? 10 : -9;
  }
  return score;
}

}  // namespace

std::vector<Line> significant_lines(std::string_view text) {
  std::vector<Line> lines;
  std::size_t number = 0;
  for (const auto whole : split(text, '\n')) {
    ++number;
    if (whole.find_first_not_of(" \t,;|\"-=+:#") == std::string_view::npos) continue;
    auto bare = trim(whole);
    if (bare.starts_with("\"#")) bare.remove_prefix(1);  // a comment, saved by a spreadsheet
    const bool marked = bare.find_first_of("#%!@") == 0 || bare.starts_with("//");
    if (marked && !starts_with_spreadsheet_error(bare)) {
      bare.remove_prefix(std::min(bare.size(), bare.find_first_not_of("#%!@/")));
      lines.push_back({number, bare, true});
    } else {
      lines.push_back({number, whole, false});
    }
  }
  return lines;
}

std::vector<std::string_view> split_cells(std::string_view line, char delimiter) {
  line = line.substr(0, line.find(" # "));
  std::vector<std::string_view> cells;
  while (true) {
    if (delimiter == ' ') line = trim(line);
    const std::size_t end = cell_end(line, delimiter);
    cells.push_back(unquoted(line.substr(0, end)));
    if (end == line.size()) return cells;
    line.remove_prefix(end + 1);
  }
}

bool is_number(std::string_view cell) {
  return parse_number(cell, '.') || (!cell.ends_with(',') && parse_number(cell, ','));
}

bool is_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 11> spellings = {
      "", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "-", "--", "\u2014"};
  return cell.size() <= 4 &&
         std::find(spellings.begin(), spellings.end(), lower(cell)) != spellings.end();
}

bool is_data(std::span<const std::string_view> cells) {
  return std::count_if(cells.begin(), cells.end(), is_number) >= 2 && row_score(cells) > 2;
}

void DecimalMarks::observe(std::string_view cell) {
  const bool with_point = parse_number(cell, '.').has_value();
  const bool with_comma = parse_number(cell, ',').has_value();
  point = point || (with_point && !with_comma);
  comma = comma || (with_comma && !with_point);
}

std::optional<double> DecimalMarks::read(std::string_view cell) const {
  const auto with_point = parse_number(cell, '.');
  const auto with_comma = parse_number(cell, ',');
  if (!with_point || with_point == with_comma) return with_comma;
  if (!with_comma) return with_point;
  if (point != comma) return point ? with_point : with_comma;
  // With no comma in sight, a point is a decimal point.
  return !comma && cell.find(',') == std::string_view::npos ? with_point : std::nullopt;
}

Layout find_layout(std::span<const Line> lines) {
  constexpr std::size_t sample = 500;
  const std::size_t stride = 1 + lines.size() / sample;
  Layout best;
  long best_score = 0;
  for (const char delimiter : {';', '\t', ',', '|', ' '}) {
    std::map<std::size_t, long> scores;  // by width
    for (std::size_t i = 0; i < lines.size(); i += stride) {
      if (lines[i].comment) continue;
      const auto cells = split_cells(lines[i].text, delimiter);
      if (is_data(cells)) scores[cells.size()] += row_score(cells);
    }
    for (const auto& [width, score] : scores) {
      if (score <= best_score) continue;
      best = {delimiter, width};
      best_score = score;
    }
  }
  return best;
}

}  // namespace rarefy::reading
