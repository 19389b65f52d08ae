#include "validation/reference/tecplot_tokens.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/core/errors.hpp"
#include "validation/reference/cells.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

std::size_t word_length(std::string_view text) {
  int depth = 0;
  std::size_t i = 0;
  for (; i < text.size(); ++i) {
    if (depth == 0 && std::string_view(" \t\n,=\"").find(text[i]) != std::string_view::npos) break;
    if (text[i] == '(' || text[i] == '[') ++depth;
    if ((text[i] == ')' || text[i] == ']') && depth > 0 && --depth == 0 && text[0] == '(') {
      return i + 1;
    }
  }
  return std::max<std::size_t>(i, 1);
}

}  // namespace

TecplotTokens::TecplotTokens(std::string_view text, std::string origin)
    : rest_(text), origin_(std::move(origin)) {
  take();
}

void TecplotTokens::skip_blanks() {
  while (!rest_.empty()) {
    std::size_t length = 1;
    if (rest_[0] == '#') {
      length = std::min(rest_.size(), rest_.find('\n'));
      comments_.emplace_back(trim(rest_.substr(1, length - 1)));
    } else if (rest_[0] == '\n') {
      ++line_;
    } else if (rest_[0] != ' ' && rest_[0] != '\t' && rest_[0] != ',') {
      return;
    }
    rest_.remove_prefix(length);
  }
}

TecplotTokens::Token TecplotTokens::take() {
  const Token taken = next_;
  skip_blanks();
  next_ = {.text = {}, .quoted = rest_.starts_with('"') || rest_.starts_with('\''), .line = line_};
  if (rest_.empty()) return taken;
  std::size_t length = 1;
  if (next_.quoted) {
    while (length < rest_.size() && rest_[length] != rest_[0]) {
      length += rest_[length] == '\\' ? 2 : 1;
    }
    if (length >= rest_.size()) fail("a quotation mark is not closed");
    next_.text = trim(rest_.substr(1, length++ - 1));
  } else {
    length = word_length(rest_);
    next_.text = rest_.substr(0, length);
  }
  line_ += static_cast<std::size_t>(std::count(rest_.begin(), rest_.begin() + length, '\n'));
  rest_.remove_prefix(length);
  skip_blanks();
  next_.before_equals = rest_.starts_with('=');
  return taken;
}

void TecplotTokens::fail(const std::string& problem) const {
  throw InputError(fmt::format("{}:{}: {}", origin_, next_.line, problem));
}

std::map<std::size_t, std::string> variable_list(std::string_view text, std::size_t count) {
  std::string plain = lower(text);
  std::erase_if(plain, [](char c) { return c == '(' || c == ')' || c == '\n'; });
  std::map<std::size_t, std::string> list;
  if (trim(plain).empty()) return list;
  std::size_t place = 0;
  for (const auto entry : split_cells(plain, ',')) {
    const auto sides = split(entry, '=');
    auto set = trim(sides[0]);
    if (!set.starts_with('[') && !parse_number(set)) {
      if (place < count) list[place++] = set;
      continue;
    }
    if (set.starts_with('[')) set = set.substr(1, set.find(']') - 1);
    for (const auto range : split(set, ',')) {
      const auto ends = split(range, '-');
      const double first = parse_number(trim(ends.front())).value_or(0);
      const double last = parse_number(trim(ends.back())).value_or(0);
      for (std::size_t v = 0; v < count; ++v) {
        const auto number = static_cast<double>(v + 1);
        if (number >= first && number <= last) list[v] = sides.size() > 1 ? trim(sides[1]) : "";
      }
    }
  }
  return list;
}

}  // namespace rarefy::reading
