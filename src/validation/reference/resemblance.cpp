#include <algorithm>

#include "validation/reference/names.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

constexpr std::string_view field_symbols =
    "T U V P u v w p n q Ux Uy Uz ux uy uz vx vy vz qx qy qz";
constexpr std::string_view field_words =
    "temp temperature rho nrho dens density vel velo velocity speed press pres pressure stress "
    "shear heatflux tgas pgas ugas vgas ngas";
/// These end a word that is written in one piece, as in "gastemp".
constexpr std::string_view field_endings = "temp temperature density velocity pressure stress";
/// Any of these makes it a quantity that a result does not have among its fields.
constexpr std::string_view other_words =
    "rot rotation rotational vib vibration vibrational elec electron electronic ion internal int "
    "trot tvib telec tint twall wall surface surf boundary solid stagnation stag dynamic sound "
    "magnitude mag grad gradient coefficient coeff ratio fraction frac prime rms variance var std "
    "stddev residual energy charge current rate viscosity";
/// After a symbol, as in "n_samples", these make it a count.
constexpr std::string_view count_words =
    "particle particles part count counts sample samples cell cells iter steps coll collisions";

/// Parted at all but letters, and before a capital that starts a word: "gasTemp_2" is gas, Temp.
std::vector<std::string> name_parts(std::string_view name) {
  const auto is_capital = [&](std::size_t i) { return name[i] >= 'A' && name[i] <= 'Z'; };
  const auto is_small = [&](std::size_t i) {
    return i < name.size() && name[i] >= 'a' && name[i] <= 'z';
  };
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < name.size(); ++i) {
    if (!is_capital(i) && !is_small(i)) continue;
    const bool joined = i > 0 && (is_small(i) ? is_small(i - 1) || is_capital(i - 1)
                                              : is_capital(i - 1) && !is_small(i + 1));
    if (!joined) parts.emplace_back();
    parts.back() += name[i];
  }
  return parts;
}

bool has_unit_of_a_field(std::string_view header) {
  const auto open = header.find_first_of("[(");
  if (open == std::string_view::npos) return false;
  const auto unit = header.substr(open + 1, header.find_last_of("])") - open - 1);
  if (find_unit(unit, Dimension::time)) return false;
  using enum Dimension;
  const auto kinds = {number_density, mass_density, velocity, temperature, pressure, heat_flux};
  // A volume's unit is also a careless spelling of a number density's.
  return !is_one_of(unit, "m3 m^3 cm3 cm^3") &&
         std::any_of(kinds.begin(), kinds.end(), [&](auto kind) { return find_unit(unit, kind); });
}

}  // namespace

bool resembles_field(std::string_view header) {
  const auto parts = name_parts(header.substr(0, header.find_first_of("[(")));
  if (parts.empty()) return false;
  bool symbol = is_one_of(parts[0], field_symbols);
  bool named = has_unit_of_a_field(header);
  std::string earlier;
  for (const std::string& part : parts) {
    const std::string word = lower(part);
    if (is_one_of(word, other_words)) return false;
    symbol = symbol && !is_one_of(word, count_words);
    named = named || is_one_of(word, field_words) || earlier + word == "heatflux";
    for (const auto ending : words(field_endings)) named = named || word.ends_with(ending);
    earlier = word;
  }
  return symbol || named;
}

}  // namespace rarefy::reading
