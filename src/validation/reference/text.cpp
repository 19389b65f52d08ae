#include "validation/reference/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/core/errors.hpp"
#include "base/core/number.hpp"
#include "validation/reference/other_formats.hpp"

namespace rarefy::reading {
namespace {

constexpr std::string_view blanks = " \t";

bool is_digit(char c) { return c >= '0' && c <= '9'; }
unsigned byte_at(std::string_view text, std::size_t i) {
  return static_cast<unsigned char>(text[i]);
}

void append_utf8(std::string& text, unsigned code) {
  if (code >= 0xD800 && code < 0xE000) code = 0xFFFD;  // no name or unit lies beyond 16 bits
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  if (code < 0x800) {
    text += static_cast<char>(0xC0 | code >> 6);
  } else {
    text += static_cast<char>(0xE0 | code >> 12);
    text += static_cast<char>(0x80 | (code >> 6 & 0x3F));
  }
  text += static_cast<char>(0x80 | (code & 0x3F));
}

bool is_utf8(std::string_view bytes) {
  int pending = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const unsigned byte = byte_at(bytes, i);
    if (((byte & 0xC0) == 0x80) != (pending > 0)) return false;
    if (pending > 0) {
      --pending;
    } else {
      for (const unsigned lead : {0xC0U, 0xE0U, 0xF0U}) pending += byte >= lead ? 1 : 0;
    }
  }
  return pending == 0;
}

std::string to_utf8(std::string_view bytes) {
  std::string text;
  const bool marked = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  if (marked || (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))) {
    const std::size_t high = bytes[0] == '\xFE' || bytes[0] == '\0' ? 0 : 1;
    for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
      append_utf8(text, byte_at(bytes, i + high) << 8 | byte_at(bytes, i + 1 - high));
    }
  } else if (is_utf8(bytes)) {
    text = bytes;
  } else {
    for (std::size_t i = 0; i < bytes.size(); ++i) append_utf8(text, byte_at(bytes, i));
  }
  return text;
}

/// Moves the digits before the decimal mark from `text` to `plain`. False if they are grouped,
/// but not in threes.
bool take_whole_part(std::string_view& text, char decimal, std::string& plain) {
  const char other_mark = decimal == '.' ? ',' : '.';
  const bool leading_zero = text.starts_with('0');
  bool grouped = false;
  std::size_t run = 0;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = text.front();
    if (is_digit(c)) {
      plain += c;
      ++run;
    } else if (c == other_mark || c == ' ' || c == '\'') {
      if (leading_zero || run == 0 || run > 3 || (grouped && run != 3)) return false;
      grouped = true;
      run = 0;
    } else {
      break;
    }
  }
  return !grouped || (run == 3 && (text.empty() || text.front() == decimal));
}

}  // namespace

std::string decode(std::string_view bytes, const std::string& origin) {
  refuse_other_format(bytes, origin);
  std::string text = to_utf8(bytes);
  if (text.find('\0') != std::string::npos) {
    throw InputError(origin + ": is not a text file; save the data as a table of text");
  }
  for (const char* invisible : {"\uFEFF", "\u200B", "\x1A"}) replace_all(text, invisible, "");
  for (const char* end : {"\r\n", "\r"}) replace_all(text, end, "\n");
  for (const char* space : {"\u00A0", "\u202F", "\u2009"}) replace_all(text, space, " ");
  replace_all(text, "\u2212", "-");
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> parts;
  for (text = trim(text); !text.empty(); text = trim(text.substr(parts.back().size()))) {
    parts.push_back(text.substr(0, text.find_first_of(blanks)));
  }
  return parts;
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string quote(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 100);
  while (length < text.size() && (byte_at(text, length) & 0xC0) == 0x80) ++length;
  std::string shown(text.substr(0, length));
  std::replace_if(
      shown.begin(), shown.end(), [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::optional<double> parse_number(std::string_view text, char decimal) {
  std::string plain;
  if (text.starts_with('-')) plain = "-";
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty() || (!is_digit(text.front()) && text.front() != decimal)) return {};
  if (!take_whole_part(text, decimal, plain)) return {};
  if (text.starts_with(decimal)) {
    plain += '.';
    for (text.remove_prefix(1); !text.empty() && is_digit(text.front()); text.remove_prefix(1)) {
      plain += text.front();
    }
    // Fortran drops the letter from an exponent of three digits.
    if (text.size() == 4 && (text.front() == '+' || text.front() == '-')) plain += 'e';
  }
  if (text.starts_with('D') || text.starts_with('d')) {
    plain += 'e';
    text.remove_prefix(1);
  }
  if (text.find('.') != std::string_view::npos) return {};
  plain += text;
  const auto value = rarefy::parse_number(plain);
  return value && std::isfinite(*value) ? value : std::nullopt;
}

bool is_one_of(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool is_whole(double value) { return value >= 0 && value < 1e15 && value == std::floor(value); }

}  // namespace rarefy::reading
