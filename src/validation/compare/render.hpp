#pragma once

#include <string>
#include <vector>

#include "validation/compare/compare.hpp"

// The parts that a comparison's text and its page share.

namespace rarefy {

/// The first row is the header.
using TextTable = std::vector<std::vector<std::string>>;

TextTable field_table(const Comparison& comparison);
TextTable wall_table(const Comparison& comparison);
/// What the marks in the field table mean, for those that it uses.
std::vector<std::string> table_key(const Comparison& comparison);
/// What was compared with what, and in how many places.
std::string subject_line(const Comparison& comparison);
/// One sentence, "PASS: ..." or "FAIL: ...", that names every figure compared.
std::string verdict(const Comparison& comparison);

}  // namespace rarefy
