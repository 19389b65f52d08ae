#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/core/text.hpp"

namespace rarefy::input {

/// UTF-8 with LF line ends, no byte-order mark and ordinary spaces, from what an editor saved.
std::string normalise_text(std::string_view bytes);

/// Valid UTF-8 on one line: each control character and stray byte becomes '?'.
std::string printable(std::string_view text);

/// A user's text for a message: printable, cut short, and in quotes.
std::string in_quotes(std::string_view text);

/// Lower case, with '-' and ' ' as '_': spellings that mean the same word.
std::string folded(std::string_view word);

/// The candidate that `word` is probably a slip for, or nothing.
std::string_view nearest_word(std::string_view word, std::span<const std::string_view> candidates);

/// "a, b or c"
std::string alternatives(std::span<const std::string_view> words);

}  // namespace rarefy::input
