#include "validation/reference/option.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "base/core/number.hpp"
#include "validation/reference/cells.hpp"
#include "validation/reference/names.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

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

std::string plain_request(std::string_view name) {
  return name.empty() || is_one_of(name, "_ skip ignore") ? "-" : std::string(name);
}

/// Takes a number from the start of the text. Its exponent needs its "e".
std::optional<double> take_operand(std::string_view& text) {
  text = trim(text);
  if (text.starts_with('+')) text.remove_prefix(1);
  const LeadingNumber number = leading_number(text);
  if (number.length == 0 || number.out_of_range || !std::isfinite(number.value)) return {};
  text = trim(text.substr(number.length));
  return number.value;
}

std::optional<Conversion> parse_scaling(std::string_view text) {
  std::optional<double> factor = 1;
  if (text.starts_with('*')) factor = take_operand(text = text.substr(1));
  if (!factor || *factor == 0) return {};
  if (text.empty()) return Conversion{*factor, 0};
  if (text[0] != '+' && text[0] != '-') return {};
  const double sign = text[0] == '-' ? -1 : 1;
  const auto offset = take_operand(text = text.substr(1));
  if (!offset || !text.empty()) return {};
  return Conversion{*factor, sign * *offset};
}

}  // namespace

std::vector<std::string> requested_names(const Table& table, const std::string& option) {
  std::vector<std::string> names(table.columns.size());
  if (trim(option).empty()) return names;
  auto entries = split_cells(option, option.find_first_of(",=") == std::string::npos ? ' ' : ',');
  const auto keyed = std::stable_partition(entries.begin(), entries.end(), [](auto entry) {
    return entry.find('=') == std::string_view::npos;
  });
  const std::size_t written = names.size() - table.added_columns;
  if (const std::size_t listed = keyed - entries.begin(); listed > 0 && listed != written) {
    if (keyed != entries.end()) {
      throw InputError("--columns: write " + quote(entries[0]) + " as HEADER=NAME, like the rest");
    }
    throw InputError(fmt::format(
        "--columns: {} names for the {} columns of {}; name each in order, with - for one to "
        "leave out, or write HEADER=NAME or NUMBER=NAME",
        listed, written, table.origin));
  }
  std::transform(entries.begin(), keyed, names.begin(), plain_request);
  std::vector<bool> named(names.size());
  for (auto entry = keyed; entry != entries.end(); ++entry) {
    const auto equals = entry->rfind('=');
    const std::size_t c = column_by_key(table, trim(entry->substr(0, equals)));
    if (named[c]) throw InputError("--columns: " + column_label(table, c) + " is named twice");
    named[c] = true;
    names[c] = plain_request(trim(entry->substr(equals + 1)));
  }
  return names;
}

std::optional<Conversion> take_scaling(std::string_view& name) {
  auto start = name.find_last_of("])") + 1;
  for (;; ++start) {
    start = name.find_first_of("*+-", start);
    if (start == std::string_view::npos) return {};
    // A hyphen before a letter is part of a name, as in "x-velocity".
    if (name[start] != '-' || name.find_first_of("0123456789. ", start) == start + 1) break;
  }
  const auto scaling = parse_scaling(name.substr(start));
  if (!scaling) {
    throw InputError(fmt::format(
        "--columns: cannot work out {}; write NAME[UNIT]*FACTOR+OFFSET in that order, with plain "
        "numbers such as 1.5e-3, and a factor that is not 0",
        quote(name)));
  }
  name = trim(name.substr(0, start));
  return scaling;
}

Conversion scaled(Conversion unit, const std::optional<Conversion>& scaling, bool standard_error) {
  const auto [factor, offset] = scaling.value_or(Conversion{});
  if (standard_error) return {std::abs(unit.factor * factor), 0};
  return {unit.factor * factor, unit.offset * factor + offset};
}

bool keeps_unit(const std::optional<Conversion>& scaling) {
  return !scaling || std::abs(scaling->factor) == 1;
}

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

std::string column_label(const Table& table, std::size_t c) {
  const std::string& header = table.columns[c].header;
  return header.empty() ? fmt::format("column {}", c + 1) : quote(header);
}

std::string column_key(const Table& table, std::size_t c) {
  const std::string& header = table.columns[c].header;
  const auto same = [&](const Column& other) { return other.header == header; };
  const auto is_plain = [](char letter) {
    return letter > ' ' && letter < 0x7F &&
           std::string_view(",='\"#[(").find(letter) == std::string_view::npos;
  };
  const bool usable = !header.empty() && std::all_of(header.begin(), header.end(), is_plain) &&
                      std::count_if(table.columns.begin(), table.columns.end(), same) == 1;
  return usable ? header : std::to_string(c + 1);
}

void refuse_column(const Table& table, std::size_t c, const std::string& problem) {
  throw InputError(
      fmt::format("{0}: {1} {2}; say what it is with --columns {3}=NAME, '{3}=NAME[UNIT]' or "
                  "'{3}=NAME*SCALE', or leave it out with --columns {3}=-",
                  table.origin, column_label(table, c), problem, c + 1));
}

}  // namespace rarefy::reading
