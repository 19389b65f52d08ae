#include "io/report/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace rarefy {
namespace {

constexpr std::array<std::string_view, 11> raised = {"⁰", "¹", "²", "³", "⁴", "⁵",
                                                     "⁶", "⁷", "⁸", "⁹", "⁻"};

/// The length of the character that starts the text; 0 if it is not UTF-8, or XML forbids it.
std::size_t character_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return lead >= ' ' || lead == '\n' || lead == '\t' ? 1 : 0;
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return 0;
  unsigned code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if ((byte & 0xC0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3FU);
  }
  constexpr std::array<unsigned, 5> least = {0, 0, 0x80, 0x800, 0x10000};
  const bool forbidden = (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF;
  return code < least[length] || code > 0x10FFFF || forbidden ? 0 : length;
}

/// Takes the raised characters at the start of the text, and returns their ordinary forms.
std::string take_raised(std::string_view& text) {
  std::string plain;
  while (true) {
    const auto starts = [&](std::string_view mark) { return text.starts_with(mark); };
    const auto digit = std::find_if(raised.begin(), raised.end(), starts) - raised.begin();
    if (digit == std::ssize(raised)) return plain;
    plain += digit == 10 ? "−" : std::to_string(digit);
    text.remove_prefix(raised[digit].size());
  }
}

}  // namespace

std::string escape_markup(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array<const char*, 5> entities = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string safe;
  while (!text.empty()) {
    const std::size_t length = character_length(text);
    if (const auto kind = special.find(text[0]); kind != std::string_view::npos) {
      safe += entities[kind];
    } else {
      safe += length > 0 ? text.substr(0, length) : "\uFFFD";
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return safe;
}

std::string superscript(int value) {
  std::string text;
  for (const char c : std::to_string(value)) text += raised[c == '-' ? 10 : c - '0'];
  return text;
}

std::string readable_number(double value, int digits) {
  if (!std::isfinite(value)) return "–";
  std::string text = fmt::format("{:.{}g}", std::abs(value), digits);
  if (const auto e = text.find('e'); e != std::string::npos) {
    text = fmt::format("{} × 10{}", text.substr(0, e), superscript(std::stoi(text.substr(e + 1))));
  }
  return fmt::format("{}{}", value < 0 ? "−" : "", text);
}

std::string svg_text(double x, double y, std::string_view text, Anchor anchor, bool upright) {
  const std::string safe = escape_markup(text);
  std::string content;
  const char* closer = "";
  for (std::string_view rest = safe; !rest.empty();) {
    if (const std::string power = take_raised(rest); !power.empty()) {
      content +=
          fmt::format(R"({}<tspan dy="-5" font-size="10">{}</tspan><tspan dy="5">)", closer, power);
      closer = "</tspan>";
    } else {
      content += rest.front();
      rest.remove_prefix(1);
    }
  }
  constexpr std::array<const char*, 3> anchors = {"start", "middle", "end"};
  const std::string place =
      upright ? fmt::format(R"(x="{:.1f}" y="{:.1f}")", x, y)
              : fmt::format("transform=\"translate({:.1f} {:.1f}) rotate(-90)\"", x, y);
  return fmt::format("<text {} text-anchor=\"{}\">{}{}</text>\n", place,
                     anchors[static_cast<std::size_t>(anchor)], content, closer);
}

double text_width(std::string_view text) {
  double width = 0;
  for (const char c : text) {
    if ((static_cast<unsigned char>(c) & 0xC0) == 0x80) continue;
    width += std::string_view(" .,:ijlft()").find(c) != std::string_view::npos ? 4 : 7.8;
  }
  return width;
}

std::string svg_document(double width, double height, std::string_view title,
                         std::string_view body) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" )"
      R"(viewBox="0 0 {0:.0f} {1:.0f}" role="img" font-family="Helvetica, Arial, sans-serif" )"
      R"(font-size="14" fill="#111">)"
      "\n<title>{2}</title>\n"
      R"(<rect width="{0:.0f}" height="{1:.0f}" fill="#fff"/>)"
      "\n{3}</svg>\n",
      width, height, escape_markup(title), body);
}

}  // namespace rarefy
