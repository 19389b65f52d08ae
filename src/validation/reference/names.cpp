#include "validation/reference/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/result/quantities.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

constexpr std::string_view velocity_stems = "u v vel velocity";
constexpr std::string_view heat_flux_stems = "q heat heatflux heatfluxvector";
constexpr std::string_view position_stems =
    "c centre center pos position coord coordinate coordinates points cellcenters";

/// Letters and digits alone, in lower case.
std::string key_of(std::string_view name) {
  std::string key = lower(name);
  replace_all(key, "ρ", "rho");
  replace_all(key, "τ", "tau");
  std::erase_if(key, [](char c) {
    return std::string_view(" _-.:$\\{}\"'").find(c) != std::string_view::npos;
  });
  return key;
}

class Dictionary {
 public:
  Dictionary() {
    add("id cell cellid", Role::cell_id);
    add("time", Role::time);
    add("numberdensity n nrho rhon nd ndens numdens numdensity", Role::field, density_field);
    add("massdensity massrho rhom", Role::mass_density);
    add("temperature t temp ttr ttra ttrans overallt translationalt translationaltemperature "
        "statictemperature",
        Role::field, temperature_field);
    add("pressure p press pres staticpressure", Role::field, pressure_field);
    for (std::size_t axis = 0; axis < 3; ++axis) add_axis(axis);
    for (std::size_t field = stress_field; field < heat_flux_field; ++field) {
      const auto pair = std::string_view(field_kinds[field].name).substr(7);
      add(fmt::format("stress{0} p{0} mom{0} pressuretensor{0}", pair), Role::field, field);
      if (field_kinds[field].family != Family::shear) continue;
      add(fmt::format("tau{0} sigma{0} shear{0} shearstress{0}", pair), Role::field, field, true);
    }
    add("shear shearstress tau", Role::field, stress_field + 3, true);
    add("distance position pos coord coordinate arclength", Role::centre, 0, true);
    add("density dens rho", Role::mass_density, 0, true);
    add("q heatflux", Role::field, heat_flux_field, true);
    add("velocity vel", Role::field, velocity_field);
    for (const char* key : {"velocity", "vel"}) meanings_[key].doubt = "does not name a component";
  }

  [[nodiscard]] std::optional<Meaning> find(std::string key) const {
    const auto strip = [&](std::string_view affixes) {
      for (const auto affix : words(affixes)) {
        if (meanings_.contains(key) || key.size() <= affix.size()) continue;
        if (key.ends_with(affix)) {
          key.resize(key.size() - affix.size());
          return true;
        }
        if (key.starts_with(affix) && meanings_.contains(key.substr(affix.size()))) {
          key.erase(0, affix.size());
          return true;
        }
      }
      return false;
    };
    const bool error = strip("standarderror stderror stderr uncertainty error err sem se");
    strip("average mean avg");
    const auto found = meanings_.find(key);
    if (found == meanings_.end()) return {};
    Meaning meaning = found->second;
    meaning.standard_error = error;
    if (error && meaning.role != Role::field && meaning.role != Role::mass_density) return {};
    return meaning;
  }

 private:
  void add(std::string_view keys, Role role, std::size_t index = 0, bool loose = false) {
    for (const auto key : words(keys)) {
      Meaning& meaning = meanings_[std::string(key)];
      meaning.role = role;
      meaning.index = index;
      meaning.loose = loose;
    }
  }

  void add_axis(std::size_t axis) {
    const char* letter = axis_names[axis];
    const auto add_components = [&](std::string_view stems, Role role, std::size_t index) {
      for (const auto stem : words(stems)) {
        add(fmt::format("{0}{1} {1}{0} {0}mean{1}", stem, letter), role, index);
      }
    };
    add(letter, Role::centre, axis);
    add(fmt::format("d{}", letter), Role::width, axis);
    add(fmt::format("{0}lo {0}low {0}min", letter), Role::low_edge, axis);
    add(fmt::format("{0}hi {0}high {0}max", letter), Role::high_edge, axis);
    add_components(position_stems, Role::centre, axis);
    add_components(velocity_stems, Role::field, velocity_field + axis);
    add_components(heat_flux_stems, Role::field, heat_flux_field + axis);
    add(std::string_view("uvw").substr(axis, 1), Role::field, velocity_field + axis);
  }

  std::map<std::string, Meaning> meanings_;
};

std::optional<Meaning> find_name(std::string_view name) {
  static const Dictionary dictionary;
  // dsmcFoam+ ends each name with the species.
  for (const auto species : words("_Ar _He _Ne _Kr _Xe _mixture")) {
    if (const auto at = name.find(species); at != std::string_view::npos) {
      return dictionary.find(key_of(name.substr(0, at)) + key_of(name.substr(at + species.size())));
    }
  }
  return dictionary.find(key_of(name));
}

Dimension dimension_of(const Meaning& meaning) {
  if (meaning.role == Role::cell_id) return Dimension::none;
  if (meaning.role == Role::time) return Dimension::time;
  if (meaning.role == Role::mass_density) return Dimension::mass_density;
  if (meaning.role != Role::field) return Dimension::length;
  constexpr std::array<Dimension, 6> by_family = {Dimension::number_density, Dimension::velocity,
                                                  Dimension::temperature,    Dimension::pressure,
                                                  Dimension::pressure,       Dimension::heat_flux};
  return by_family[static_cast<std::size_t>(field_kinds[meaning.index].family)];
}

/// False, with a doubt, if the unit does not suit the name.
bool apply_unit(Meaning& meaning, std::string_view name, std::string_view unit) {
  meaning.unit = unit;
  if (meaning.role == Role::cell_id) return true;
  if (key_of(name) == "t" && find_unit(unit, Dimension::time)) {
    meaning.role = Role::time;
    meaning.index = 0;
  }
  if (meaning.role == Role::mass_density && meaning.loose) {
    meaning.loose = false;
    if (find_unit(unit, Dimension::number_density)) meaning.role = Role::field;
  }
  const auto conversion = find_unit(unit, dimension_of(meaning));
  if (conversion) {
    meaning.conversion = {conversion->factor, meaning.standard_error ? 0 : conversion->offset};
  } else {
    meaning.doubt =
        fmt::format("has {}, which is not a known unit of {}", quote(unit), meaning.name());
  }
  return conversion.has_value();
}

/// "x [mm]", "x (mm)", and "T (K) stderr".
std::optional<Meaning> interpret_bracketed(std::string_view header, std::size_t open) {
  const auto close = header.rfind(header[open] == '[' ? ']' : ')');
  if (close == std::string_view::npos || close < open) return {};
  const auto inside = trim(header.substr(open + 1, close - open - 1));
  const auto name = fmt::format("{}{}", header.substr(0, open), header.substr(close + 1));
  if (auto whole =
          is_unit(inside) || inside == "-" ? std::nullopt : find_name(name + std::string(inside));
      whole && !inside.empty()) {
    return whole;  // "velocity (x)"
  }
  auto meaning = name.find_first_of("[(") == std::string::npos ? interpret(name) : std::nullopt;
  if (meaning && !inside.empty() && meaning->unit.empty()) {
    if (key_of(name) == "t") meaning->doubt.clear();
    apply_unit(*meaning, name, inside);
  }
  return meaning;
}

/// "x/mm", "x_mm", "x, mm" and "x in mm". After a slash, a word that is no unit is a scale.
std::optional<Meaning> interpret_suffixed(std::string_view header) {
  for (std::size_t at = 1; at + 1 < header.size(); ++at) {
    if (std::string_view("/_ ,").find(header[at]) == std::string_view::npos) continue;
    const auto name = header.substr(0, at);
    auto unit = trim(header.substr(at + 1));
    if (unit.starts_with("in ") || unit.starts_with("in_")) unit.remove_prefix(3);
    auto meaning = find_name(name);
    if (!meaning || meaning->role == Role::cell_id || unit == "c") continue;
    if (apply_unit(*meaning, name, unit) || header[at] == '/') return meaning;
  }
  return {};
}

}  // namespace

std::string Meaning::name() const {
  const char* suffix = standard_error ? "_stderr" : "";
  if (role == Role::field) return fmt::format("{}{}", field_kinds[index].name, suffix);
  if (role == Role::mass_density) return fmt::format("mass_density{}", suffix);
  if (role == Role::cell_id) return "id";
  if (role == Role::time) return "time";
  if (role == Role::width) return fmt::format("d{}", axis_names[index]);
  if (role == Role::centre) return axis_names[index];
  return fmt::format("{}{}", axis_names[index], role == Role::low_edge ? "lo" : "hi");
}

std::optional<Meaning> interpret(std::string_view header) {
  constexpr std::size_t longest_name = 80;
  header = trim(header);
  if (header.size() > longest_name) return {};
  if (const auto open = header.find_first_of("[("); open != std::string_view::npos) {
    return interpret_bracketed(header, open);
  }
  auto meaning = find_name(header);
  if (header == "t" && meaning) meaning->doubt = "may be time or temperature";
  return meaning ? meaning : interpret_suffixed(header);
}

bool is_known_name(std::string_view header) { return interpret(header).has_value(); }

bool is_field_name(std::string_view header) {
  const auto meaning = interpret(header);
  return meaning && (meaning->role == Role::field || meaning->role == Role::mass_density);
}

bool is_vector_name(std::string_view name) {
  const auto meaning = find_name(fmt::format("{}_x", name));
  return !name.empty() && meaning && meaning->role == Role::field &&
         (meaning->index == velocity_field || meaning->index == heat_flux_field);
}

}  // namespace rarefy::reading
