#pragma once

#include <string>
#include <string_view>

namespace rarefy {

/// Any bytes as text that is safe in HTML and XML, in content or in a quoted attribute.
std::string escape_markup(std::string_view text);

/// An integer in Unicode's raised digits.
std::string superscript(int value);

/// To `digits` significant figures, for people: "−1.68 × 10²¹".
std::string readable_number(double value, int digits = 5);

enum class Anchor { start, middle, end };

/// An SVG text element. Raised digits are set as ordinary ones, since few fonts have them all.
std::string svg_text(double x, double y, std::string_view text, Anchor anchor, bool upright = true);

/// About how wide `svg_text` comes out.
double text_width(std::string_view text);

/// A whole SVG document on a white ground; `title` is for screen readers.
std::string svg_document(double width, double height, std::string_view title,
                         std::string_view body);

}  // namespace rarefy
