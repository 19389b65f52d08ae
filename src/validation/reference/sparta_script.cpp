#include "validation/reference/sparta_script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "base/core/number.hpp"
#include "validation/reference/text.hpp"

namespace rarefy::reading {
namespace {

using Variables = std::map<std::string, std::string, std::less<>>;

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// Works out + - * / and brackets, on numbers and v_NAME. Anything else gives NaN.
class Formula {
 public:
  Formula(std::string_view text, const Variables& variables) : text_(text), variables_(variables) {
    std::erase_if(text_, [](char c) { return c == ' ' || c == '"' || c == '\''; });
    rest_ = text_;
  }

  /// As a deck would spell it.
  std::string value() {
    constexpr std::size_t longest = 200;  // which bounds the depth of brackets
    const double result = text_.size() <= longest ? sum() : unknown;
    return rest_.empty() && std::isfinite(result) ? fmt::format("{:.15g}", result) : "*";
  }

 private:
  bool take(char mark) {
    const bool found = rest_.starts_with(mark);
    if (found) rest_.remove_prefix(1);
    return found;
  }

  double sum() {
    double result = product();
    while (rest_.starts_with('+') || rest_.starts_with('-')) result += product();
    return result;
  }

  double product() {
    double result = operand();
    while (rest_.starts_with('*') || rest_.starts_with('/')) {
      const bool divide = take('/') || !take('*');
      result = divide ? result / operand() : result * operand();
    }
    return result;
  }

  double operand() {
    if (take('-')) return -operand();
    if (take('+')) return operand();
    if (take('(')) {
      const double result = sum();
      return take(')') ? result : unknown;
    }
    if (rest_.starts_with("v_")) {
      const auto name = rest_.substr(0, rest_.find_first_of("+-*/)"));
      rest_.remove_prefix(name.size());
      const auto found = variables_.find(name.substr(2));
      return found == variables_.end() ? unknown : parse_number(found->second).value_or(unknown);
    }
    const LeadingNumber number = leading_number(rest_);
    rest_.remove_prefix(number.length);
    return number.length > 0 ? number.value : unknown;
  }

  std::string text_;
  std::string_view rest_;
  const Variables& variables_;
};

/// Puts in $x, ${name} and $(formula).
std::string substituted(std::string_view line, const Variables& variables) {
  std::string text;
  for (auto at = line.find('$'); at != std::string_view::npos && at + 1 < line.size();
       at = line.find('$')) {
    text += line.substr(0, at);
    line.remove_prefix(at + 1);
    std::size_t length = 1;
    if (line[0] == '{') length = std::min(line.find('}'), line.size() - 1) + 1;
    for (int depth = line[0] == '(' ? 1 : 0; depth > 0 && length < line.size(); ++length) {
      depth += static_cast<int>(line[length] == '(') - static_cast<int>(line[length] == ')');
    }
    const auto found = variables.find(length > 2 ? line.substr(1, length - 2) : line.substr(0, 1));
    if (line[0] == '(') {
      text += Formula(line.substr(0, length), variables).value();
    } else {
      text += found == variables.end() ? "*" : found->second;
    }
    line.remove_prefix(length);
  }
  return text.append(line);
}

/// variable NAME STYLE VALUE...
void define(Variables& variables, const Command& command) {
  constexpr std::size_t longest_value = 200;
  std::string value = "*";
  if (command[2] == "equal") {
    std::string formula;
    for (std::size_t i = 3; i < command.size(); ++i) formula += command[i];
    value = Formula(formula, variables).value();
  } else if (command.size() == 4 && is_one_of(command[2], "index string")) {
    value = command[3].substr(0, longest_value);
    std::erase(value, '"');
  }
  // An index keeps its first definition.
  if (command[2] != "index" || !variables.contains(command[1])) variables[command[1]] = value;
}

}  // namespace

std::vector<Command> script_commands(std::string_view deck) {
  std::vector<Command> commands;
  Variables variables;
  std::string text(deck);
  replace_all(text, "\r", "");
  std::string joined;
  for (auto line : split(text, '\n')) {
    const bool continued = trim(line).ends_with('&');
    joined.append(continued ? line.substr(0, line.rfind('&')) : line).append(" ");
    if (continued) continue;
    const std::string whole = substituted(joined.substr(0, joined.find('#')), variables);
    joined.clear();
    const auto parts = words(whole);
    if (parts.size() < 2) continue;
    const Command& command = commands.emplace_back(parts.begin(), parts.end());
    if (command[0] == "variable" && command.size() >= 4) define(variables, command);
  }
  return commands;
}

}  // namespace rarefy::reading
