#pragma once

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <string>

#include "base/core/errors.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/scratch_folder.hpp"
#include "io/result/quantities.hpp"
#include "validation/reference/reference.hpp"

namespace rarefy::reference_tests {

/// A steady result in argon, 1 mm across each axis.
inline ReferenceTarget millimetre_box(std::size_t dimensions = 1) {
  return {std::vector<std::array<double, 2>>(dimensions, {0, 1e-3}), {}, 6.63e-26, 1e21, false};
}

inline Reference parsed(const std::string& text, const std::string& columns = "",
                        const ReferenceTarget& target = millimetre_box()) {
  return parse_reference(text, "data", target, columns);
}

/// The message with which the text is refused.
inline std::string refusal(const std::string& text, const std::string& columns = "",
                           const ReferenceTarget& target = millimetre_box()) {
  try {
    parsed(text, columns, target);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline ReferenceField named(const Reference& reference, const std::string& name) {
  for (const ReferenceField& field : reference.fields) {
    if (field_kinds[field.field].name == name) return field;
  }
  return {};
}

inline std::vector<double> values(const Reference& reference, const std::string& name) {
  return named(reference, name).values;
}

/// The ends of each bin in turn, in mm.
inline std::vector<double> ends(const Reference& reference, std::size_t axis = 0) {
  std::vector<double> list;
  for (const Bin& bin : reference.bins)
    list.insert(list.end(), {1e3 * bin.low[axis], 1e3 * bin.high[axis]});
  return list;
}

MATCHER(EqualToRounding, "") {
  return std::abs(std::get<0>(arg) - std::get<1>(arg)) <= 1e-12 * (1 + std::abs(std::get<1>(arg)));
}

inline auto are(const std::vector<double>& expected) {
  return testing::Pointwise(EqualToRounding(), expected);
}

inline auto mentions(const std::string& text) {
  return testing::Contains(testing::HasSubstr(text));
}

/// The names of the fields that were read.
inline std::vector<std::string> fields_of(const Reference& reference) {
  std::vector<std::string> names;
  for (const ReferenceField& field : reference.fields)
    names.emplace_back(field_kinds[field.field].name);
  return names;
}

/// The `--columns` that a refusal advises first.
inline std::string advice_in(const std::string& message) {
  const std::string mark = "--columns '";
  const auto start = message.find(mark) + mark.size();
  return message.substr(start, message.find('\'', start) - start);
}

/// Of a SPARTA grid dump.
inline std::string snapshot(int step, const std::string& columns,
                            const std::vector<std::string>& rows) {
  std::string text = fmt::format(
      "ITEM: TIMESTEP\n{}\nITEM: NUMBER OF CELLS\n{}\nITEM: BOX BOUNDS ss pp pp\n0 0.001\n0 0.001\n"
      "-0.5 0.5\nITEM: CELLS {} \n",
      step, rows.size(), columns);
  for (const std::string& row : rows) text += row + " \n";
  return text;
}

class ReferenceFile : public testing::Test {
 protected:
  void write(const std::string& name, const std::string& text) {
    make_folder((folder_ / name).parent_path());
    write_file(folder_ / name, text);
  }
  Reference read(const std::string& name, const std::string& text,
                 const ReferenceTarget& target = millimetre_box(),
                 const std::string& columns = "") {
    write(name, text);
    return read_reference(folder_ / name, target, columns);
  }
  std::string refusal_of(const std::string& name, const std::string& text,
                         const ReferenceTarget& target = millimetre_box()) {
    return thrown_by<InputError>([&] { read(name, text, target); });
  }
  ScratchFolder folder_;
};

}  // namespace rarefy::reference_tests
