#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/core/errors.hpp"
#include "setup/case/read.hpp"
#include "validation/reference/parse.hpp"
#include "validation/reference/reference.hpp"
#include "validation/reference/series.hpp"
#include "validation/reference/sparta.hpp"
#include "validation/reference/text.hpp"

// Each target gives any bytes to a reader, and returns whether it accepted them. The reader may
// refuse with InputError; any other exception, and a result that breaks its promises, escapes.

namespace rarefy::fuzz {

/// The text before `marker`; `bytes` keeps what follows it. Without one, all is the first part.
inline std::string_view take_part(std::string_view& bytes, char marker) {
  const auto part = bytes.substr(0, bytes.find(marker));
  bytes.remove_prefix(std::min(bytes.size(), part.size() + 1));
  return part;
}

/// The length of the input picks the result: 1D to 3D, steady or not.
inline ReferenceTarget target_for(std::string_view bytes) {
  ReferenceTarget target{{}, {}, 6.63e-26, 1e21, false};
  target.domain.assign(bytes.size() % 4 == 0 ? 2 + bytes.size() / 4 % 2 : 1, {0, 1e-3});
  if (bytes.size() % 3 == 0) target.time = 1e-6;
  target.closed_faces = {{"x_min", 1, {.pressure = 20, .traction = {-20, 3, 0}}, {}}};
  return target;
}

inline void check_promises(const Reference& reference, const ReferenceTarget& target) {
  bool kept = reference.bins.empty() == reference.fields.empty();
  for (const Bin& bin : reference.bins) {
    for (std::size_t axis = 0; axis < target.domain.size(); ++axis) {
      kept = kept && bin.low[axis] >= 0 && bin.low[axis] <= bin.high[axis] &&
             bin.high[axis] < 1.000001e-3;
    }
  }
  for (const ReferenceField& field : reference.fields) {
    kept = kept && field.values.size() == reference.bins.size() &&
           (field.errors.empty() || field.errors.size() == field.values.size());
    for (const double value : field.values) kept = kept && !std::isinf(value);
  }
  if (!kept) throw std::logic_error("a reference has bins outside the domain, or ragged fields");
}

template <class Read>
bool accepts(const Read& read) {
  try {
    read();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

/// CASE [~OVERRIDE]
inline bool read_case_bytes(std::string_view bytes) {
  const std::string text(take_part(bytes, '~'));
  std::vector<std::string> overrides;
  if (!bytes.empty()) overrides.emplace_back(bytes);
  return accepts([&] { parse_case(text, "case", overrides); });
}

/// TABLE or TECPLOT FILE [~COLUMNS [~FILE NAME]]
inline bool read_table_bytes(std::string_view bytes) {
  const ReferenceTarget target = target_for(bytes);
  return accepts([&] {
    reading::Table table =
        reading::parse_text(reading::decode(take_part(bytes, '~'), "table"), "table");
    const std::string columns(take_part(bytes, '~'));
    reading::name_openfoam_columns(table, std::string(bytes));
    check_promises(reading::interpret_table(table, target, columns), target);
  });
}

/// DUMP or TALLIES [~COLUMNS [~DECK]]
inline bool read_dump_bytes(std::string_view bytes) {
  const ReferenceTarget target = target_for(bytes);
  return accepts([&] {
    const std::string text = reading::decode(take_part(bytes, '~'), "dump");
    reading::Table table = reading::is_sparta_tally(text)
                               ? reading::parse_sparta_tally(text, "dump")
                               : reading::parse_sparta_dump(text, "dump");
    const std::string columns(take_part(bytes, '~'));
    reading::learn_from_deck(table, bytes, "dump");
    check_promises(reading::interpret_table(table, target, columns), target);
  });
}

/// TIME SERIES [~COLUMNS [~PLACE]]
inline bool read_series_bytes(std::string_view bytes) {
  const ReferenceTarget target = target_for(bytes);
  const std::vector<Trace> result = {{"temperature"},
                                     {"x_max.pressure"},
                                     {"x_max.heat_flux"},
                                     {"probe_0.pressure"},
                                     {"probe_0.number_density"}};
  return accepts([&] {
    const reading::Table table =
        reading::parse_text(reading::decode(take_part(bytes, '~'), "series"), "series");
    const std::string columns(take_part(bytes, '~'));
    if (reading::kind_of(table, columns) == reading::TableKind::profile) throw InputError("");
    const auto series =
        reading::interpret_series(table, result, target, columns, std::string(bytes));
    for (const Trace& trace : series.traces) {
      if (trace.times.empty() || trace.values.size() != trace.times.size() ||
          !std::is_sorted(trace.times.begin(), trace.times.end())) {
        throw std::logic_error("a trace is empty, ragged or out of order");
      }
    }
  });
}

}  // namespace rarefy::fuzz
