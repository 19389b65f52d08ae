#include "validation/reference/columns.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "io/result/quantities.hpp"
#include "validation/reference/cells.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

constexpr const char* column_help =
    "names are x, y, z, id, number_density, mass_density, velocity_x, temperature, pressure, "
    "stress_xy, heat_flux_x and their like, NAME_stderr, or - to leave a column out";

std::string column_label(const Table& table, std::size_t c) {
  const std::string& header = table.columns[c].header;
  return header.empty() ? fmt::format("column {}", c + 1) : quote(header);
}

std::size_t column_by_key(const Table& table, std::string_view key) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> near;
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    const std::string_view header = table.columns[c].header;
    if (header == key) exact.push_back(c);
    const auto stem = trim(header.substr(0, header.find_first_of("[(")));
    if (key == std::to_string(c + 1) || lower(stem) == lower(key)) near.push_back(c);
  }
  const auto& matches = exact.empty() ? near : exact;
  if (matches.size() == 1) return matches[0];
  throw InputError(fmt::format(
      "--columns: {} has {} column {}; give a header, or a number from 1 to {}", table.origin,
      matches.empty() ? "no" : "more than one", quote(key), table.columns.size()));
}

/// What `--columns` says of each column; empty where it says nothing.
std::vector<std::string> requested_names(const Table& table, const std::string& option) {
  std::vector<std::string> names(table.columns.size());
  if (trim(option).empty()) return names;
  const bool by_key = option.find('=') != std::string::npos;
  const bool spaced = option.find(',') == std::string::npos && !by_key;
  const auto entries = split_cells(option, spaced ? ' ' : ',');
  if (!by_key && entries.size() != names.size()) {
    throw InputError(fmt::format(
        "--columns: {} names for the {} columns of {}; name each in order, with - for one to "
        "leave out, or write HEADER=NAME or NUMBER=NAME",
        entries.size(), names.size(), table.origin));
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!by_key) {
      names[i] = entries[i].empty() ? "-" : entries[i];
      continue;
    }
    const auto equals = entries[i].rfind('=');
    if (equals == std::string_view::npos) {
      throw InputError("--columns: write " + quote(entries[i]) + " as HEADER=NAME, like the rest");
    }
    const std::size_t c = column_by_key(table, trim(entries[i].substr(0, equals)));
    if (!names[c].empty())
      throw InputError("--columns: " + column_label(table, c) + " is named twice");
    const auto name = trim(entries[i].substr(equals + 1));
    names[c] = name.empty() ? "-" : name;
  }
  return names;
}

/// Takes "*FACTOR+OFFSET", or either alone, from the end of a name.
std::optional<Conversion> take_scaling(std::string_view& name) {
  const auto start = name.find_first_of("*+-", name.find_last_of("])") + 1);
  if (start == std::string_view::npos) return {};
  const auto tail = name.substr(start);
  for (std::size_t cut = tail.size(); cut + 1 > 0; --cut) {
    const auto product = tail.substr(0, cut);
    const auto sum = tail.substr(cut);
    if (!sum.empty() && sum.find_first_of("+-") != 0) continue;
    if (!product.empty() && !product.starts_with('*')) continue;
    const auto factor = product.empty() ? 1.0 : parse_number(product.substr(1));
    const auto offset = sum.empty() ? 0.0 : parse_number(sum);
    if (!factor || !offset) continue;
    name = name.substr(0, start);
    return Conversion{*factor, *offset};
  }
  return {};
}

/// The unit in a header, even one whose name is unknown; empty if it states none.
std::string stated_unit(std::string_view header) {
  if (const auto meaning = interpret(header)) return meaning->unit;
  const auto open = header.find_first_of("[(");
  if (open != std::string_view::npos && header.size() > open + 2) {
    const auto inside = header.substr(open + 1, header.size() - open - 2);
    return parse_number(inside) ? "" : std::string(inside);
  }
  const auto last = header.find_last_of("/_ ");
  const bool suffixed = last != std::string_view::npos && header.substr(last + 1) != "c" &&
                        is_unit(header.substr(last + 1));
  return suffixed ? std::string(header.substr(last + 1)) : "";
}

std::optional<Meaning> requested_meaning(std::string_view name, const Column& column) {
  if (name == "-" || name == "_" || name == "skip" || name == "ignore") return {};
  const auto scaling = take_scaling(name);
  auto meaning = interpret(name);
  if (!meaning) {
    throw InputError(fmt::format("--columns: {} is not a name; {}", quote(name), column_help));
  }
  if (!meaning->doubt.empty()) {
    throw InputError(fmt::format("--columns: {} {}; {}", quote(name), meaning->doubt, column_help));
  }
  // The header's unit stands unless the user gives one. A scale replaces only an unknown unit.
  const std::string unit = stated_unit(column.header);
  if (meaning->unit.empty() && !unit.empty() && meaning->role != Role::cell_id) {
    const auto with_unit = interpret(fmt::format("{} [{}]", name, unit));
    if (with_unit && (with_unit->doubt.empty() || !scaling)) meaning = with_unit;
  }
  if (scaling) {
    Conversion& conversion = meaning->conversion;
    conversion.factor *= meaning->standard_error ? std::abs(scaling->factor) : scaling->factor;
    conversion.offset = conversion.offset * scaling->factor + scaling->offset;
  }
  return meaning;
}

/// "U_0" or "Points:1" as "U_x" or "Points_y". Counting starts at 1 if there is a 3 and no 0.
std::string with_lettered_component(const Table& table, const std::string& header) {
  const auto end = std::min(header.size(), header.find_first_of(" [("));
  if (end < 2 || header[end - 1] < '0' || header[end - 1] > '3') return header;
  const std::string stem = header.substr(0, end - 1);
  const auto has = [&](char digit) {
    return std::any_of(table.columns.begin(), table.columns.end(),
                       [&](const Column& other) { return other.header.starts_with(stem + digit); });
  };
  const bool from_zero = stem.ends_with(':') || (has('0') && has('1'));
  if (!from_zero && !has('3')) return header;
  const int axis = header[end - 1] - (from_zero ? '0' : '1');
  if (axis < 0 || axis > 2) return header;
  const std::string lettered = stem + axis_names[axis] + header.substr(end);
  const auto meaning = interpret(lettered);
  return meaning && meaning->role != Role::width &&
                 (meaning->role != Role::field || is_vector_name(stem))
             ? lettered
             : header;
}

double typical_magnitude(const std::vector<double>& values) {
  double largest = 0;
  for (const double value : values) largest = std::fmax(largest, std::abs(value));
  return largest;
}

/// Settles a loose name where the result leaves one reading, and says so.
void settle(Meaning& meaning, Table& table, std::size_t c, const ReferenceTarget& target) {
  const std::string label = column_label(table, c);
  if (meaning.role == Role::mass_density) {
    // The two differ by the mass of a molecule, some 25 powers of ten.
    const double relative = typical_magnitude(table.columns[c].values) *
                            std::abs(meaning.conversion.factor) / target.number_density;
    if (relative > std::sqrt(target.molecular_mass)) meaning.role = Role::field;
    table.notes.push_back(fmt::format("{} is taken as {}, from its size", label, meaning.name()));
  } else if (meaning.role == Role::field && field_kinds[meaning.index].family == Family::shear) {
    table.notes.push_back(fmt::format(
        "{0} is taken as {1} = m Int(ci cj f); for the opposite sign give --columns '{2}={1}*-1'",
        label, meaning.name(), c + 1));
  } else if (target.domain.size() > 1) {
    meaning.doubt = "does not name an axis";
  }
}

std::optional<Meaning> column_meaning(Table& table, std::size_t c, const std::string& request,
                                      const ReferenceTarget& target) {
  const Column& column = table.columns[c];
  std::optional<Meaning> meaning;
  if (!request.empty()) {
    meaning = requested_meaning(request, column);
  } else {
    meaning = interpret(column.meaning.empty() ? with_lettered_component(table, column.header)
                                               : column.meaning);
  }
  if (!meaning) return {};
  if (meaning->loose) settle(*meaning, table, c, target);
  const bool plain_number = meaning->unit == "-" || meaning->unit == "1";
  if (!meaning->doubt.empty() && !(plain_number && target.reduced_units)) {
    throw InputError(
        fmt::format("{0}: {1} {2}; say what it is with --columns {3}=NAME, '{3}=NAME[UNIT]' or "
                    "'{3}=NAME*SCALE', or leave it out with --columns {3}=-",
                    table.origin, column_label(table, c), meaning->doubt, c + 1));
  }
  return meaning;
}

[[noreturn]] void refuse_unnamed(const Table& table) {
  std::vector<std::string> columns;
  for (std::size_t c = 0; c < table.columns.size() && c < 20; ++c) {
    columns.push_back(fmt::format("{} ({:g})", column_label(table, c), table.columns[c].values[0]));
  }
  throw InputError(fmt::format(
      "{}: no column has the name of a field. With their first values they are {}. Name them in "
      "order with --columns, such as --columns x,n,-,T; {}",
      table.origin, fmt::join(columns, ", "), column_help));
}

/// Two columns cannot be one quantity, though a number density makes a mass density needless.
void resolve_repeats(std::vector<std::optional<Meaning>>& meanings, const Table& table) {
  std::vector<std::pair<std::string, std::size_t>> seen;
  const auto find = [&](const std::string& name) {
    return std::find_if(seen.begin(), seen.end(), [&](const auto& s) { return s.first == name; });
  };
  for (std::size_t c = 0; c < meanings.size(); ++c) {
    const auto& meaning = meanings[c];
    if (!meaning) continue;
    if (const auto earlier = find(meaning->name()); earlier != seen.end()) {
      throw InputError(fmt::format(
          "{}: columns {} and {} ({} and {}) are both {}; leave one out, as with --columns {}=-",
          table.origin, earlier->second + 1, c + 1, column_label(table, earlier->second),
          column_label(table, c), meaning->name(), c + 1));
    }
    seen.emplace_back(meaning->name(), c);
  }
  if (find("number_density") == seen.end()) return;
  for (auto& meaning : meanings) {
    if (meaning && meaning->role == Role::mass_density) meaning.reset();
  }
}

/// A standard error with no unit of its own is in the unit of its field.
void share_units(std::vector<std::optional<Meaning>>& meanings) {
  for (auto& error : meanings) {
    if (!error || !error->standard_error || !error->unit.empty()) continue;
    for (const auto& value : meanings) {
      const bool owner = value && value->name() + "_stderr" == error->name();
      if (owner && error->conversion.factor == 1)
        error->conversion.factor = value->conversion.factor;
    }
  }
}

Quantity in_si_units(const Meaning& meaning, const Column& column, const ReferenceTarget& target) {
  Quantity quantity{meaning, column.values};
  Conversion& conversion = quantity.meaning.conversion;
  if (meaning.role == Role::mass_density) {
    conversion = {conversion.factor / target.molecular_mass,
                  conversion.offset / target.molecular_mass};
    quantity.meaning.role = Role::field;
  }
  for (double& value : quantity.values) value = value * conversion.factor + conversion.offset;
  return quantity;
}

}  // namespace

const Quantity* Quantities::find(Role role, std::size_t index, bool standard_error) const {
  const auto found = std::find_if(list.begin(), list.end(), [&](const Quantity& quantity) {
    const Meaning& meaning = quantity.meaning;
    return meaning.role == role && meaning.index == index &&
           meaning.standard_error == standard_error;
  });
  return found == list.end() ? nullptr : &*found;
}

Quantities identify_columns(Table& table, const ReferenceTarget& target,
                            const std::string& option) {
  constexpr std::size_t most_columns = 1000;
  if (table.columns.size() > most_columns) {
    throw InputError(fmt::format("{}: has {} columns, and the limit is {}; give each bin a row",
                                 table.origin, table.columns.size(), most_columns));
  }
  const auto requests = requested_names(table, option);
  std::vector<std::optional<Meaning>> meanings;
  for (std::size_t c = 0; c < requests.size(); ++c) {
    meanings.push_back(column_meaning(table, c, requests[c], target));
  }
  resolve_repeats(meanings, table);
  share_units(meanings);

  Quantities quantities;
  std::vector<std::string> renamed;
  std::vector<std::string> left_out;
  bool any_field = false;
  for (std::size_t c = 0; c < meanings.size(); ++c) {
    const Column& column = table.columns[c];
    const auto& meaning = meanings[c];
    // A column of labels may be headed "id" or "time" without harm.
    const bool label = meaning && (meaning->role == Role::cell_id || meaning->role == Role::time);
    if (!meaning || (label && !column.flaw.empty())) {
      if (!column.header.empty() && requests[c].empty()) left_out.push_back(quote(column.header));
      continue;
    }
    if (!column.flaw.empty()) throw InputError(column.flaw);
    if (column.header != meaning->name()) {
      renamed.push_back(fmt::format("{} as {}", column_label(table, c), meaning->name()));
    }
    quantities.list.push_back(in_si_units(*meaning, column, target));
    const Meaning& used = quantities.list.back().meaning;
    any_field = any_field || (used.role == Role::field && !used.standard_error);
    if (used.role == Role::centre && used.conversion.factor != 1) quantities.rescaled = true;
  }
  if (!any_field) refuse_unnamed(table);
  if (!renamed.empty()) table.notes.push_back(fmt::format("read {}", fmt::join(renamed, ", ")));
  if (!left_out.empty()) {
    table.notes.push_back(fmt::format("left out {}; --columns HEADER=NAME names a column",
                                      fmt::join(left_out, ", ")));
  }
  return quantities;
}

}  // namespace rarefy::reading
