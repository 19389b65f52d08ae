#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

// Text to double, correctly rounded and whatever the locale. The grammar is std::from_chars's,
// which some standard libraries lack for doubles: an optional minus, then digits with an optional
// point and exponent, or "inf", "infinity" or "nan" in any case. No space or plus may lead.

namespace rarefy {

struct LeadingNumber {
  double value = 0;
  std::size_t length = 0;  ///< of its text; 0 if the text does not start with a number
  /// Too large or too small for a double, so that `value` is infinite or zero.
  bool out_of_range = false;
};

/// The longest number that `text` starts with.
LeadingNumber leading_number(std::string_view text);

/// Nothing unless the whole of `text` is a number within range. It may be infinite or NaN.
std::optional<double> parse_number(std::string_view text);

}  // namespace rarefy
