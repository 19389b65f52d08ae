#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Parting the lines of a table into cells.

namespace rarefy::reading {

struct Line {
  std::size_t number = 0;
  std::string_view text;  ///< without its comment mark
  bool comment = false;
};

/// The lines that hold more than blanks, delimiters and rules.
std::vector<Line> significant_lines(std::string_view text);

/// Trimmed and unquoted. The delimiter ' ' stands for any run of blanks. Delimiters inside quotes
/// or brackets part nothing, and a `#` after a blank starts a remark, which is dropped.
std::vector<std::string_view> split_cells(std::string_view line, char delimiter);

/// With either decimal mark.
bool is_number(std::string_view cell);
/// Empty, or a word for "no value" such as NaN or N/A.
bool is_missing(std::string_view cell);
/// True if there are two numbers or more, and fewer words than numbers.
bool is_data(std::span<const std::string_view> cells);

/// The decimal marks that some numbers are seen to use. "1,234" fits either, so it shows nothing.
struct DecimalMarks {
  bool point = false;
  bool comma = false;

  void observe(std::string_view cell);
  /// Nothing if the cell is not a number, or has two readings and the marks seen do not choose.
  [[nodiscard]] std::optional<double> read(std::string_view cell) const;
};

struct Layout {
  char delimiter = ' ';
  std::size_t width = 0;  ///< 0 if no delimiter gives rows of numbers
};

/// The delimiter that yields the most numbers in rows of one width.
Layout find_layout(std::span<const Line> lines);

}  // namespace rarefy::reading
