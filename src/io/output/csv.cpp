#include "io/output/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string_view>
#include <utility>

#include "base/core/errors.hpp"
#include "base/core/number.hpp"
#include "io/output/atomic_file.hpp"

namespace rarefy {
namespace {

/// The apostrophe itself is in the list so that reading can always drop one.
bool needs_apostrophe(const std::string& text) {
  return text.find_first_of("=+-@\t\r'") == 0 && !parse_number(text);
}

std::vector<std::vector<std::string>> split_csv(std::string_view text) {
  std::vector<std::vector<std::string>> rows;
  std::vector<std::string> row;
  std::string entry;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') {
      if (!quoted && i > 0 && text[i - 1] == '"') entry += '"';
      quoted = !quoted;
    } else if (!quoted && (letter == ',' || letter == '\n')) {
      if (entry.starts_with('\'')) entry.erase(0, 1);
      row.push_back(std::exchange(entry, {}));
      if (letter == '\n') rows.push_back(std::exchange(row, {}));
    } else if (quoted || letter != '\r') {
      entry += letter;
    }
  }
  return rows;
}

}  // namespace

void CsvWriter::start_entry() {
  if (std::exchange(row_started_, true)) table_ += ',';
}

CsvWriter& CsvWriter::text(const std::string& value) {
  start_entry();
  const bool quoted = value.find_first_of(",\"\r\n") != std::string::npos;
  if (quoted) table_ += '"';
  if (needs_apostrophe(value)) table_ += '\'';
  for (const char letter : value) table_.append(letter == '"' ? 2 : 1, letter);
  if (quoted) table_ += '"';
  return *this;
}

CsvWriter& CsvWriter::texts(const std::vector<std::string>& values) {
  for (const std::string& value : values) text(value);
  return *this;
}

CsvWriter& CsvWriter::number(double value) {
  start_entry();
  std::array<char, 32> digits{};
  const auto result = std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                    std::chars_format::general);
  table_.append(digits.data(), result.ptr);
  return *this;
}

CsvWriter& CsvWriter::numbers(std::span<const double> values) {
  for (const double value : values) number(value);
  return *this;
}

void CsvWriter::end_row() {
  table_ += '\n';
  row_started_ = false;
}

CsvTable::CsvTable(const std::filesystem::path& file) : file_(file.string()) {
  const std::string text = read_whole_file(file);
  rows_ = split_csv(text);
  if (rows_.empty() || !text.ends_with('\n')) {
    throw InputError(fmt::format("{}: the table is cut short", file_));
  }
  columns_ = std::move(rows_.front());
  rows_.erase(rows_.begin());
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (rows_[row].size() != columns_.size()) {
      throw InputError(fmt::format("{}:{}: {} entries for {} columns", file_, row + 2,
                                   rows_[row].size(), columns_.size()));
    }
  }
}

std::size_t CsvTable::column(const std::string& name) const {
  const auto found = std::find(columns_.begin(), columns_.end(), name);
  if (found == columns_.end()) throw InputError(fmt::format("{}: no column {}", file_, name));
  return static_cast<std::size_t>(found - columns_.begin());
}

double CsvTable::number(std::size_t row, std::size_t column) const {
  if (const std::optional<double> value = parse_number(text(row, column))) return *value;
  throw InputError(fmt::format("{}:{}: {}: \"{}\" is not a number", file_, row + 2,
                               columns_[column], text(row, column)));
}

}  // namespace rarefy
