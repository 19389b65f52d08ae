#include "io/output/text_table.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace rarefy {

std::string text_table(const TextRows& rows) {
  if (rows.size() < 2) return "";
  std::vector<std::string> lines(rows.size());
  bool first = true;
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    std::size_t width = 0;
    for (std::size_t i = 1; i < rows.size(); ++i) width = std::max(width, rows[i][column].size());
    if (width == 0) continue;
    width = std::max(width, rows[0][column].size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      lines[i] += first ? fmt::format("{:<{}}", rows[i][column], width)
                        : fmt::format("  {:>{}}", rows[i][column], width);
    }
    first = false;
  }
  std::string text;
  for (const std::string& line : lines) {
    text += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

}  // namespace rarefy
