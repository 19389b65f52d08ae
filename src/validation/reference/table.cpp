#include "validation/reference/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "base/core/errors.hpp"
#include "validation/reference/cells.hpp"
#include "validation/reference/names.hpp"
#include "validation/reference/text.hpp"
#include "validation/reference/units.hpp"

namespace rarefy::reading {
namespace {

using Cells = std::vector<std::string_view>;

bool in_brackets(std::string_view cell) { return cell.find_first_of("[(") == 0; }

bool starts_as_number(std::string_view cell) { return cell.find_first_of("0123456789+-.") == 0; }

/// Empty cells at the end of a row come and go with the program that saved it.
template <class Cell>
bool fit_width(std::vector<Cell>& cells, std::size_t width) {
  while (cells.size() > width && cells.back().empty()) cells.pop_back();
  return cells.size() == width;
}

/// A line as a row of names. Between blanks, "x [mm]" is one name.
std::vector<std::string> header_cells(std::string_view text, char delimiter) {
  if (lower(trim(text)).starts_with("variables") && text.find('=') != std::string_view::npos) {
    text.remove_prefix(text.find('=') + 1);  // Tecplot
  }
  std::vector<std::string> names;
  for (const auto cell : split_cells(text, delimiter)) {
    if (delimiter == ' ' && in_brackets(cell) && !names.empty() && !in_brackets(names.back())) {
      names.back().append(" ").append(cell);
    } else {
      names.emplace_back(cell);
    }
  }
  return names;
}

struct Header {
  std::size_t index = 0;  ///< among the lines
  std::vector<std::string> names;
  std::ptrdiff_t known = -1;
};

/// Finds the table among the lines of a file, and reads it.
class TableParser {
 public:
  TableParser(std::string_view text, const std::string& origin)
      : lines_(significant_lines(text)), layout_(find_layout(lines_)) {
    table_.origin = origin;
  }

  Table parse() {
    if (layout_.width == 0) {
      throw InputError(table_.origin +
                       ": holds no table; expected rows of two or more numbers, parted by commas, "
                       "semicolons, tabs or spaces");
    }
    table_.columns.resize(layout_.width);
    std::size_t start = 0;
    if (const Header header = find_header(); !header.names.empty()) {
      start = header.index + 1;
      header_text_ = lines_[header.index].text;
      for (std::size_t c = 0; c < layout_.width; ++c) table_.columns[c].header = header.names[c];
      if (start < lines_.size() && take_units(lines_[start])) ++start;
    }
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      if (lines_[i].comment || i < start) {
        table_.comments.emplace_back(trim(lines_[i].text));
      } else {
        take_row(lines_[i]);
      }
    }
    if (rows_.empty()) throw InputError(table_.origin + ": has no rows below its header");
    if (footer_ != nullptr) {
      table_.notes.push_back(fmt::format("left out the text from line {} on, which starts {}",
                                         footer_->number, quote(footer_->text)));
    }
    convert();
    return std::move(table_);
  }

 private:
  [[noreturn]] void fail(std::size_t line, const std::string& problem) const {
    throw InputError(fmt::format("{}:{}: {}", table_.origin, line, problem));
  }

  /// Above the data: the line of the right width with most known names, or else the last one.
  [[nodiscard]] Header find_header() const {
    constexpr int numeric_titles = 2;  // rows such as "2024,12" may stand above the header
    Header best;
    Header misfit;
    int data_rows = 0;
    for (std::size_t i = 0; i < lines_.size() && data_rows <= numeric_titles; ++i) {
      const Cells cells = split_cells(lines_[i].text, layout_.delimiter);
      if (is_data(cells)) {
        if (lines_[i].comment || cells.size() != layout_.width) continue;
        if (best.known >= 2) break;
        ++data_rows;
        continue;
      }
      for (const char delimiter : {layout_.delimiter, ' ', ',', ';'}) {
        Header line{i, header_cells(lines_[i].text, delimiter)};
        line.known = std::count_if(line.names.begin(), line.names.end(), is_known_name);
        if (line.names.size() + 1 == layout_.width && last_column_is_empty()) {
          line.names.emplace_back();
        }
        if (!fit_width(line.names, layout_.width)) {
          if (!lines_[i].comment && line.known >= 2 && line.known > misfit.known) misfit = line;
          continue;
        }
        const bool plausible = !lines_[i].comment && delimiter == layout_.delimiter;
        const bool wanted = line.known >= 2 || (data_rows == 0 && (line.known > 0 || plausible));
        const bool later = i > best.index && line.known == best.known;
        if (wanted && (line.known > best.known || later)) best = line;
      }
    }
    if (best.known < 1 && misfit.known > 0) refuse_header(misfit);
    return best;
  }

  [[noreturn]] void refuse_header(const Header& header) const {
    const bool commas = layout_.delimiter == ',' && header.names.size() < layout_.width;
    fail(lines_[header.index].number,
         fmt::format("the header has {} names but the rows have {} cells; {}", header.names.size(),
                     layout_.width,
                     commas ? "if the numbers hold commas, save the table with semicolons"
                            : "give each column one name, in quotes if it has spaces"));
  }

  [[nodiscard]] bool last_column_is_empty() const {
    return std::none_of(lines_.begin(), lines_.end(), [&](const Line& line) {
      const Cells cells = split_cells(line.text, layout_.delimiter);
      return !line.comment && cells.size() == layout_.width && !cells.back().empty() &&
             is_data(cells);
    });
  }

  /// A row of units may lie under the names.
  bool take_units(const Line& line) {
    Cells cells = split_cells(line.text, layout_.delimiter);
    const auto measured = [](std::string_view cell) { return is_number(cell) && cell != "1"; };
    if (std::any_of(cells.begin(), cells.end(), measured)) return false;
    std::ptrdiff_t units = 0;
    for (auto& cell : cells) {
      const bool bracketed = in_brackets(cell) && cell.size() >= 2;
      if (bracketed) cell = cell.substr(1, cell.size() - 2);
      if (bracketed || is_unit(cell)) ++units;
    }
    if (units == 0 || (line.comment && 2 * units < std::ssize(cells))) return false;
    if (!fit_width(cells, layout_.width)) {
      if (2 * units < std::ssize(cells)) return false;
      fail(line.number, fmt::format("{} units for {} columns; give each column one, or \"-\"",
                                    cells.size(), layout_.width));
    }
    for (std::size_t c = 0; c < cells.size(); ++c) {
      std::string& header = table_.columns[c].header;
      const auto meaning = interpret(header);
      const bool said =
          meaning && !meaning->unit.empty() && (cells[c] == meaning->unit || cells[c] == "-");
      if (!cells[c].empty() && !said) header += fmt::format(" [{}]", cells[c]);
    }
    units_text_ = line.text;
    return true;
  }

  void take_row(const Line& line) {
    if (line.text == header_text_ || line.text == units_text_) return;  // repeated on each page
    Cells cells = split_cells(line.text, layout_.delimiter);
    const auto first = std::find_if_not(cells.begin(), cells.end(), is_missing);
    if (first == cells.end()) return;
    const bool data = is_data(cells);
    // A row with a slip in it must be reported, and not be taken for a title or a footer.
    const bool labelled =
        !is_number(*first) && !(cells.size() == layout_.width && starts_as_number(*first));
    const bool numbered =
        cells.size() == layout_.width && std::any_of(cells.begin(), cells.end(), is_number);
    if (rows_.empty() && !data && (header_text_.empty() || (labelled && !numbered))) {
      table_.comments.emplace_back(trim(line.text));
      return;
    }
    if (!rows_.empty() && labelled && (!data || is_summary(*first))) {
      if (footer_ == nullptr) footer_ = &line;
      return;
    }
    if (footer_ != nullptr) {
      fail(footer_->number, quote(footer_->text) +
                                " interrupts the table; keep one table a file, and start "
                                "remarks with #");
    }
    if (!fit_width(cells, layout_.width)) {
      fail(line.number, fmt::format("has {} cells where the other rows have {}; complete the row, "
                                    "or start it with # to leave it out",
                                    cells.size(), layout_.width));
    }
    rows_.push_back(std::move(cells));
    table_.lines.push_back(line.number);
  }

  static bool is_summary(std::string_view label) {
    const std::string word = lower(label);
    return word.find("total") != std::string::npos || word.starts_with("sum") ||
           word.starts_with("mean") || word.starts_with("average");
  }

  void convert() {
    std::vector<DecimalMarks> columns(layout_.width);
    DecimalMarks file;
    for (const Cells& row : rows_) {
      for (std::size_t c = 0; c < layout_.width; ++c) columns[c].observe(row[c]);
    }
    for (const DecimalMarks& marks : columns)
      file = {file.point || marks.point, file.comma || marks.comma};
    for (std::size_t c = 0; c < layout_.width; ++c) {
      const DecimalMarks marks = columns[c].point || columns[c].comma ? columns[c] : file;
      Column& column = table_.columns[c];
      for (std::size_t r = 0; r < rows_.size(); ++r) {
        const auto cell = rows_[r][c];
        const auto value = marks.read(cell);
        column.values.push_back(value.value_or(std::numeric_limits<double>::quiet_NaN()));
        if (value || is_missing(cell) || !column.flaw.empty()) continue;
        column.flaw = fmt::format(
            "{}: {} in column {} {}", table_.place(r), quote(cell), c + 1,
            is_number(cell) ? "has a decimal mark or a thousands separator, and the other numbers "
                              "do not say which; save the table with decimal points throughout"
                            : "is not a finite number; mend it, or leave the cell empty");
      }
    }
  }

  std::vector<Line> lines_;
  Layout layout_;
  Table table_;
  std::vector<Cells> rows_;
  std::string_view header_text_;
  std::string_view units_text_;
  const Line* footer_ = nullptr;  ///< the first line of text below a row of numbers
};

}  // namespace

Table parse_table(std::string_view text, const std::string& origin) {
  return TableParser(text, origin).parse();
}

}  // namespace rarefy::reading
