#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace rarefy {

/// Without spaces and tabs at either end.
inline std::string_view trim(std::string_view text) {
  constexpr std::string_view ends = " \t";
  const std::size_t first = text.find_first_not_of(ends);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(ends) - first + 1);
}

inline void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) text = result.append(text, done);
}

}  // namespace rarefy
