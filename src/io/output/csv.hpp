#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

// The tables that we write: RFC 4180 with LF, one header row, and numbers that read back exactly.

namespace rarefy {

class CsvWriter {
 public:
  /// Quoted if need be. Text that a spreadsheet would run as a formula gets a leading apostrophe.
  CsvWriter& text(const std::string& value);
  CsvWriter& texts(const std::vector<std::string>& values);
  CsvWriter& number(double value);
  CsvWriter& numbers(std::span<const double> values);
  void end_row();

  [[nodiscard]] const std::string& table() const { return table_; }

 private:
  void start_entry();

  std::string table_;
  bool row_started_ = false;
};

/// A table that CsvWriter wrote. Failures throw InputError.
class CsvTable {
 public:
  explicit CsvTable(const std::filesystem::path& file);

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] std::size_t column(const std::string& name) const;
  [[nodiscard]] const std::string& text(std::size_t row, std::size_t column) const {
    return rows_[row][column];
  }
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;

 private:
  std::string file_;
  std::vector<std::string> columns_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace rarefy
