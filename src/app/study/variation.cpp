#include "app/study/variation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>

#include "base/core/errors.hpp"
#include "base/core/number.hpp"
#include "setup/case/text.hpp"

namespace rarefy {
namespace {

std::string stripped(std::string_view text) { return std::string(trim(text)); }

/// A leading number, and what follows it.
struct Amount {
  double number = 0;
  std::string unit;
};

std::optional<Amount> amount_in(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const LeadingNumber number = leading_number(text);
  if (number.length == 0 || number.out_of_range || !std::isfinite(number.value))
    return std::nullopt;
  return Amount{number.value, stripped(text.substr(number.length))};
}

class VariationReader {
 public:
  explicit VariationReader(const std::string& text) : text_(text) {}

  [[nodiscard]] Variation read() const {
    const std::size_t equals = text_.find('=');
    Variation variation{stripped(text_.substr(0, equals)), {}};
    if (equals == std::string::npos || variation.key.empty()) {
      fail("write KEY=VALUES, as in initial.0.knudsen=0.1,1,10");
    }
    for (const std::string& item : split(text_.substr(equals + 1), ',')) {
      if (item.empty()) fail("a value is missing");
      const std::vector<std::string> parts = split(item, ':');
      if (parts.size() > 1 && amount_in(item)) {
        add_range(parts, variation.values);
      } else {
        variation.values.push_back(item);
      }
      if (variation.values.size() > max_sweep_runs) fail_count();
    }
    return variation;
  }

 private:
  [[noreturn]] void fail(const std::string& what) const {
    throw InputError(fmt::format("--vary {}: {}", input::in_quotes(text_), what));
  }
  [[noreturn]] void fail_count() const {
    fail(fmt::format("a range has a whole COUNT of at least 2, and a sweep at most {} runs",
                     max_sweep_runs));
  }

  /// At each `mark` outside brackets, braces and quotes.
  [[nodiscard]] std::vector<std::string> split(const std::string& text, char mark) const {
    std::vector<std::string> parts(1);
    int depth = 0;
    char quote = 0, last = ',';
    for (const char letter : text) {
      if (quote != 0) {
        if (letter == quote) quote = 0;
      } else if (letter == '"' || letter == '\'') {
        // As in YAML, a quote within a word is a letter.
        if (std::string_view(",:[{'").find(last) != std::string_view::npos) quote = letter;
      } else if (letter == '[' || letter == '{') {
        ++depth;
      } else if (letter == ']' || letter == '}') {
        if (--depth < 0) break;
      }
      if (letter != ' ') last = letter;
      if (letter == mark && depth == 0 && quote == 0) {
        parts.emplace_back();
      } else {
        parts.back() += letter;
      }
    }
    if (depth != 0 || quote != 0) fail("a bracket, brace or quote has no partner");
    for (std::string& part : parts) part = stripped(part);
    return parts;
  }

  void add_range(const std::vector<std::string>& parts, std::vector<std::string>& values) const {
    const bool logarithmic = parts.size() == 4 && parts[3] == "log";
    const auto from = amount_in(parts[0]), to = amount_in(parts[1]);
    if ((parts.size() != 3 && !logarithmic) || !from || !to) {
      fail("write a range as FROM:TO:COUNT or FROM:TO:COUNT:log, as in 0.1:10:5:log");
    }
    if (from->unit != to->unit) fail("give both ends of a range the same unit");
    const auto count = amount_in(parts[2]);
    if (!count || !count->unit.empty() || count->number != std::floor(count->number) ||
        count->number < 2 || count->number > max_sweep_runs) {
      fail_count();
    }
    const double a = from->number, b = to->number;
    if (logarithmic && !((a > 0 && b > 0) || (a < 0 && b < 0))) {
      fail("a logarithmic range cannot reach or cross 0");
    }
    const int last = static_cast<int>(count->number) - 1;
    for (int i = 0; i <= last; ++i) {
      const double share = 1.0 * i / last;
      double value = logarithmic ? a * std::pow(b / a, share) : std::lerp(a, b, share);
      if (!logarithmic && std::abs(value) < 1e-14 * std::abs(a)) value = 0;
      // Fourteen digits turn 0.30000000000000004 into what was meant.
      values.push_back(stripped(fmt::format("{:.14g} {}", value, from->unit)));
    }
  }

  const std::string& text_;
};

}  // namespace

Variation parse_variation(const std::string& text) { return VariationReader(text).read(); }

std::vector<ParameterPoint> walk(const std::vector<Variation>& variations, bool together) {
  if (variations.empty()) {
    throw InputError("name a key to vary, as in --vary initial.0.knudsen=0.1,1,10");
  }
  std::size_t runs = 1;
  for (const Variation& variation : variations) {
    const std::string key = input::in_quotes(variation.key);
    if (std::ranges::count(variations, variation.key, &Variation::key) > 1) {
      throw InputError(fmt::format("--vary: {} is given twice; list its values once", key));
    }
    const std::size_t count = variation.values.size(), first = variations[0].values.size();
    if (together && count != first) {
      throw InputError(fmt::format("--together needs as many values of each key: {} has {}, not {}",
                                   key, count, first));
    }
    runs = together ? count : runs * count;
    if (runs > max_sweep_runs) {
      throw InputError(fmt::format("--vary: a sweep has at most {} runs", max_sweep_runs));
    }
  }

  std::vector<ParameterPoint> points(runs);
  for (std::size_t step = 0; step < runs; ++step) {
    std::size_t stride = runs;
    for (const Variation& variation : variations) {
      const std::size_t count = variation.values.size();
      std::size_t place = step;
      if (!together) {
        const bool backward = step / stride % 2 == 1;  // a key turns round at each end
        stride /= count;
        place = backward ? count - 1 - step / stride % count : step / stride % count;
      }
      points[step].row = together ? step : points[step].row * count + place;
      points[step].values.push_back(variation.values[place]);
    }
  }
  return points;
}

}  // namespace rarefy
