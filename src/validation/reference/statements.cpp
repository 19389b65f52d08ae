#include "validation/reference/statements.hpp"

#include <fmt/format.h>

#include "validation/reference/text.hpp"
#include "validation/reference/units.hpp"

namespace rarefy::reading {
namespace {

std::optional<double> stated_number(std::string_view word) {
  word = word.substr(0, word.find_first_of(";\""));
  while (word.ends_with(',')) word.remove_suffix(1);
  // Nobody groups the digits of such a figure, so a comma in it is a decimal mark.
  return parse_number(word, word.find(',') == std::string_view::npos ? '.' : ',');
}

/// The value in "KEY = NUMBER [UNIT] [(remark)]".
std::optional<double> stated_value(const std::vector<std::string_view>& parts, std::string_view key,
                                   Dimension dimension) {
  if (parts.size() < 3 || parts[0] != key || parts[1] != "=") return {};
  const auto value = stated_number(parts[2]);
  if (!value || parts.size() == 3 || parts[3].starts_with('(')) return value;
  const auto unit = find_unit(parts[3].substr(0, parts[3].find_first_of(",;\"")), dimension);
  return unit ? std::optional(*value * unit->factor) : std::nullopt;
}

void read_wall(const std::vector<std::string_view>& parts, Reference& reference) {
  // "wall x=0:", which the spacing of "=" has parted in four
  if (parts.size() < 4 || parts[0] != "wall" || parts[2] != "=") return;
  if (parts[1] != "x" && parts[1] != "y" && parts[1] != "z") return;
  if (parts[3] != "0:" && parts[3] != "L:") return;
  const std::string face = fmt::format("{}_{}", parts[1], parts[3] == "0:" ? "min" : "max");
  for (std::size_t i = 4; i + 2 < parts.size(); ++i) {
    const auto name = parts[i].substr(parts[i].find_last_of(",;\"") + 1);
    if (name != "shear_stress" && name != "heat_flux" && name != "pressure") continue;
    const auto value = parts[i + 1] == "=" ? stated_number(parts[i + 2]) : std::nullopt;
    if (!value) continue;
    const bool with_error = i + 4 < parts.size() && (parts[i + 3] == "+-" || parts[i + 3] == "±");
    const double error = with_error ? stated_number(parts[i + 4]).value_or(0) : 0;
    reference.walls.push_back({face, std::string(name), *value, error});
  }
}

}  // namespace

void read_statements(const std::vector<std::string>& comments, Reference& reference) {
  for (std::string comment : comments) {
    if (comment.find("DSMC") != std::string::npos || comment.find("SPARTA") != std::string::npos) {
      reference.dsmc = true;
    }
    replace_all(comment, "=", " = ");
    const auto parts = words(comment);
    if (const auto time = stated_value(parts, "time", Dimension::time)) reference.time = time;
    if (const auto length = stated_value(parts, "L", Dimension::length))
      reference.lengths = {*length};
    read_wall(parts, reference);
  }
}

}  // namespace rarefy::reading
