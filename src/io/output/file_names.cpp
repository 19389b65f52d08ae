#include "io/output/file_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <string_view>

namespace rarefy::file_names {
namespace {

/// Takes `prefix` and a number off the front of `name`.
std::optional<int> take_number(std::string_view& name, std::string_view prefix) {
  if (!name.starts_with(prefix)) return std::nullopt;
  int number = 0;
  const auto [end, error] =
      std::from_chars(name.data() + prefix.size(), name.data() + name.size(), number);
  if (error != std::errc() || number < 0) return std::nullopt;
  name.remove_prefix(static_cast<std::size_t>(end - name.data()));
  return number;
}

std::string distribution_stem(std::size_t point, const std::string& species) {
  return fmt::format("distribution_{}{}{}", point, species.empty() ? "" : "_", species);
}

/// Whether this is an underscore and what a case allows as a species' name.
bool is_species_suffix(std::string_view text) {
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return text.size() > 1 && text[0] == '_' &&
         std::isalpha(static_cast<unsigned char>(text[1])) != 0 && std::ranges::all_of(text, plain);
}

}  // namespace

std::string snapshot(int index, int pieces) {
  if (pieces == unstructured) return fmt::format("fields_{:04}.vtu", index);
  return fmt::format("fields_{:04}.{}", index, pieces > 1 ? "pvtr" : "vtr");
}

std::string snapshot_piece(int index, int piece) {
  return fmt::format("fields_{:04}_part{}.vtr", index, piece);
}

std::optional<int> snapshot_index(const std::string& name) {
  std::string_view rest = name;
  const std::optional<int> index = take_number(rest, "fields_");
  for (const int pieces : {unstructured, 1, 2}) {
    if (!index || name == snapshot(*index, pieces)) return index;
  }
  const std::optional<int> piece = take_number(rest, "_part");
  return piece && name == snapshot_piece(*index, *piece) ? index : std::nullopt;
}

std::string distribution(std::size_t point, const std::string& species) {
  return distribution_stem(point, species) + ".vtr";
}

std::string marginals(std::size_t point, const std::string& species) {
  return distribution_stem(point, species) + ".csv";
}

bool is_reserved(const std::string& name) {
  constexpr std::array fixed = {series,         profile,          history,      summary,
                                boundary_table, boundary_surface, planned_case, planned_case_aside,
                                checkpoint,     report,           probes,       duct};
  if (std::find(fixed.begin(), fixed.end(), name) != fixed.end()) return true;
  if (snapshot_index(name)) return true;
  std::string_view rest = name;
  if (take_number(rest, "distribution_")) {
    if (!rest.ends_with(".vtr") && !rest.ends_with(".csv")) return false;
    rest.remove_suffix(4);
    return rest.empty() || is_species_suffix(rest);
  }
  return name.starts_with(std::string(plots) + '/') && name.ends_with(".svg") &&
         std::count(name.begin(), name.end(), '/') == 1;
}

}  // namespace rarefy::file_names
