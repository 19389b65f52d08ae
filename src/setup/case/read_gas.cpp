#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <tuple>

#include "physics/gas/catalogue.hpp"
#include "setup/case/sections.hpp"
#include "setup/case/text.hpp"

namespace rarefy::input {
namespace {

constexpr std::size_t longest_species_name = 32;

/// A name ends the names of columns and arrays, as in `velocity_x_He`.
void check_species_name(const Entry& entry, const std::string& name,
                        const std::vector<Species>& earlier) {
  const auto letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto plain = [&](char c) {
    return letter(c) || (c >= '0' && c <= '9') || c == '_' || c == '-';
  };
  if (name.empty() || name.size() > longest_species_name || !letter(name.front()) ||
      !std::ranges::all_of(name, plain)) {
    entry.fail(fmt::format(
        "{} cannot name a species; start with a letter, and use up to {} letters, digits, _ or -",
        in_quotes(name), longest_species_name));
  }
  if (std::ranges::count(words::axis, folded(name)) > 0)
    entry.fail(fmt::format("{} would read as an axis in the results; choose another name",
                           in_quotes(name)));
  for (const Species& other : earlier) {
    if (folded(other.name) != folded(name)) continue;
    entry.fail(fmt::format(
        "{} is already a species; give each its own name, as in `species: {{A: argon, B: argon}}`",
        in_quotes(other.name)));
  }
}

/// Reduced units drop the catalogue's masses, and with them the ratio that a user may expect.
void doubt_reduced_masses(const std::vector<std::pair<std::string, Entry>>& members) {
  double mass = 0;
  for (const auto& [name, entry] : members) {
    const Entry gas = entry.is_scalar() ? entry : entry["name"];
    const std::optional<Gas> named = gas && !entry["mass"] ? named_gas(gas.text()) : std::nullopt;
    if (!named) continue;
    if (mass != 0 && named->mass != mass) {
      entry.warn(
          "in reduced units every species has a mass of 1, whatever its name; give each a `mass` "
          "and a `diameter`, or use SI units");
      return;
    }
    mass = named->mass;
  }
}

std::vector<Species> read_all_species(const Entry& entry, const Case& problem) {
  std::vector<std::pair<std::string, Entry>> members = entry.members();
  if (entry.is_list()) {
    for (const Entry& item : entry.items(1, max_species, "[helium, argon]")) {
      if (item.is_map())
        item.fail("a list takes names only; write `gas: {species: {NAME: {...}, ...}}`");
      members.emplace_back(item.text(), item);
    }
  }
  if (members.empty() || members.size() > max_species) {
    entry.fail(
        fmt::format("give 1 to {} species by name, as in {{He: helium, Ar: argon}}", max_species));
  }
  std::vector<Species> species;
  for (const auto& [name, member] : members) {
    check_species_name(member, name, species);
    species.push_back(read_species(member, name, problem));
  }
  if (problem.reduced_units) doubt_reduced_masses(members);
  return species;
}

/// The two species of an entry of `pairs`, the later one first.
std::pair<int, int> read_between(const Entry& entry, Words names) {
  const std::vector<Entry> ends = entry.items(2, 2, "[He, Ar]");
  const int first = ends[0].choice<int>(names), second = ends[1].choice<int>(names);
  if (first == second)
    entry.fail("needs two different species; a species' own law is under `species`");
  return {std::max(first, second), std::min(first, second)};
}

/// In the order that Mixture takes them.
std::vector<Gas> read_pairs(const Entry& entry, const std::vector<Species>& species, bool reduced) {
  constexpr std::size_t most = max_species * (max_species - 1) / 2;
  const std::vector<std::string_view> names = species_names(species);
  std::map<std::pair<int, int>, Gas> given;
  for (const Entry& item : entry ? entry.items(0, most, "[{between: [He, Ar], diameter: 3.2e-10}]")
                                 : std::vector<Entry>{}) {
    item.allow_keys(keys::pair);
    const std::pair<int, int> pair = read_between(item["between"], names);
    if (given.contains(pair)) item["between"].fail("an earlier entry has this pair; keep one");
    given[pair] = read_pair_law(item, species[pair.first].gas, species[pair.second].gas, reduced);
  }

  std::vector<Gas> laws;
  for (int high = 1; high < std::ssize(species); ++high) {
    for (int low = 0; low < high; ++low) {
      const auto own = given.find({high, low});
      const std::optional<Gas> law =
          own != given.end() ? own->second : usual_pair_law(species[high].gas, species[low].gas);
      if (!law) {
        entry.fail(
            fmt::format("no rule combines the models of {0} and {1}; give their law here, as in "
                        "[{{between: [{0}, {1}], model: lennard-jones, sigma: ..., epsilon: ...}}]",
                        names[low], names[high]));
      }
      laws.push_back(*law);
    }
  }
  return laws;
}

/// Scales every cross-section alike, to give the first state's gas this Knudsen number.
Mixture with_knudsen(const Entry& entry, const Mixture& gas, const Case& problem) {
  if (!problem.reduced_units) entry.fail(knudsen_of_a_state);
  const double path = gas.mean_free_path(1, 1, first_composition(entry.root(), gas));
  Mixture scaled = gas.thinned(entry.positive() * problem.reference_length / path);
  for (int a = 0; a < scaled.size(); ++a) {
    for (int b = 0; b <= a; ++b)
      std::ignore = entry.derived(scaled.pair(a, b).diameter, "a diameter");
  }
  return scaled;
}

}  // namespace

void read_gas(const Entry& root, Case& problem) {
  const Entry entry = root["gas"];
  if (!entry)
    entry.fail("missing; give a name, as in `gas: argon`, or a model with its parameters");
  if (!entry.is_list() && !entry["species"] && !entry["pairs"]) {
    problem.gas = Mixture({read_species(entry, "", problem)}, {});
    return;
  }

  if (entry.is_map()) entry.allow_keys(keys::mixture);
  const Entry listed = entry.is_list() ? entry : entry["species"];
  const Entry dimensions = root["velocity_grid"]["dimensions"];
  if (dimensions && dimensions.integer(2, 3) == 2 && listed.size() > 1)
    dimensions.fail("2D velocity cannot take a mixture; remove this key");
  const std::vector<Species> species = read_all_species(listed, problem);
  problem.gas = Mixture(species, read_pairs(entry["pairs"], species, problem.reduced_units));
  if (entry["knudsen"]) problem.gas = with_knudsen(entry["knudsen"], problem.gas, problem);
}

}  // namespace rarefy::input
