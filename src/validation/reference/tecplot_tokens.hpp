#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace rarefy::reading {

/// The words of a Tecplot file, parted by blanks, commas and line ends. An "=" is a word, and so is
/// all within quotes or brackets.
class TecplotTokens {
 public:
  struct Token {
    std::string_view text;  ///< without its quotes
    bool quoted = false;
    bool before_equals = false;
    std::size_t line = 1;
  };

  TecplotTokens(std::string_view text, std::string origin);

  [[nodiscard]] bool at_end() const { return next_.text.empty() && !next_.quoted; }
  [[nodiscard]] const Token& peek() const { return next_; }
  Token take();
  /// The lines that start with #, so far.
  [[nodiscard]] const std::vector<std::string>& comments() const { return comments_; }

  /// Throws InputError, with the file and the line.
  [[noreturn]] void fail(const std::string& problem) const;

 private:
  void skip_blanks();

  std::string_view rest_;
  std::string origin_;
  std::size_t line_ = 1;
  Token next_;
  std::vector<std::string> comments_;
};

/// A list such as "([1-2,4]=A, [3])", "(1,2)" or "(A,A,B)", as the word for each variable that it
/// names, counted from 0 and below `count`. The word is in lower case, and may be empty.
std::map<std::size_t, std::string> variable_list(std::string_view text, std::size_t count);

}  // namespace rarefy::reading
