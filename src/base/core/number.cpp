#include "base/core/number.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>

namespace rarefy {
namespace {

/// Removes the digits that `text` starts with, and returns them.
std::string_view take_digits(std::string_view& text) {
  const auto digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

/// Removes `word`, which is in lower case, if `text` starts with it in any case.
bool take_word(std::string_view& text, std::string_view word) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  if (!std::ranges::equal(text.substr(0, word.size()), word, {}, lower)) return false;
  text.remove_prefix(word.size());
  return true;
}

/// 0, and nothing removed, unless `text` starts with a whole exponent.
std::int64_t take_exponent(std::string_view& text) {
  constexpr std::int64_t beyond_any_text = std::int64_t{1} << 50;
  std::string_view rest = text;
  if (!take_word(rest, "e")) return 0;
  const bool negative = rest.starts_with('-');
  if (negative || rest.starts_with('+')) rest.remove_prefix(1);
  const std::string_view digits = take_digits(rest);
  if (digits.empty()) return 0;
  text = rest;
  std::int64_t size = 0;
  for (const char digit : digits) size = std::min(10 * size + (digit - '0'), beyond_any_text);
  return negative ? -size : size;
}

/// Removes "inf", "infinity", "nan" or "nan(ind)" and the like.
std::optional<double> take_named(std::string_view& text) {
  if (take_word(text, "infinity") || take_word(text, "inf")) {
    return std::numeric_limits<double>::infinity();
  }
  if (!take_word(text, "nan")) return std::nullopt;
  const std::size_t close =
      text.find_first_not_of("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ", 1);
  if (text.starts_with('(') && close != std::string_view::npos && text[close] == ')') {
    text.remove_prefix(close + 1);
  }
  return std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

LeadingNumber leading_number(std::string_view text) {
  const bool negative = text.starts_with('-');
  const double sign = negative ? -1 : 1;
  std::string_view rest = text.substr(negative ? 1 : 0);
  if (const auto named = take_named(rest)) {
    return {.value = std::copysign(*named, sign), .length = text.size() - rest.size()};
  }

  std::string digits(take_digits(rest));
  const std::string_view fraction = take_word(rest, ".") ? take_digits(rest) : std::string_view();
  digits += fraction;
  if (digits.empty()) return {};
  const bool zero = digits.find_first_not_of('0') == std::string::npos;

  // The locale decides only what strtod takes for a point, so it is given 15e-1 for 1.5.
  digits += 'e';
  digits += std::to_string(take_exponent(rest) - static_cast<std::int64_t>(fraction.size()));
  const double size = std::strtod(digits.c_str(), nullptr);
  return {.value = sign * size,
          .length = text.size() - rest.size(),
          .out_of_range = std::isinf(size) || (size == 0 && !zero)};
}

std::optional<double> parse_number(std::string_view text) {
  const LeadingNumber number = leading_number(text);
  if (text.empty() || number.length != text.size() || number.out_of_range) return std::nullopt;
  return number.value;
}

}  // namespace rarefy
