#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/core/text.hpp"

// Text and numbers as editors, spreadsheets and Fortran programs save them.

namespace rarefy::reading {

/// UTF-8 with "\n" line ends, plain spaces and plain minus signs, from UTF-8, UTF-16 or Latin-1.
/// Throws InputError for a file that is not text.
std::string decode(std::string_view bytes, const std::string& origin);

std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> words(std::string_view text);
std::string lower(std::string_view text);

/// In quotes for a message, shortened, and without control characters.
std::string quote(std::string_view text);

/// A finite number that fills the text. It may have Fortran's exponents (1.0D+21, 1.0+121), and
/// groups of three digits parted by spaces, apostrophes, or the mark that is not `decimal`.
std::optional<double> parse_number(std::string_view text, char decimal = '.');

/// Whether the word is in a list parted by spaces.
bool is_one_of(std::string_view word, std::string_view list);
/// 0, 1, 2, ...
bool is_whole(double value);

}  // namespace rarefy::reading
