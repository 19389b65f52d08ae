#pragma once

#include <gmock/gmock.h>

#include <string>

#include "base/core/errors.hpp"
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

}  // namespace rarefy::reference_tests
