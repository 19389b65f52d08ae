#pragma once

#include <string>
#include <vector>

namespace rarefy {

/// The headings, and then the rows; all of one length.
using TextRows = std::vector<std::vector<std::string>>;

/// Aligned columns for a terminal: the first to the left, the rest to the right. A column with
/// nothing under its heading is left out.
std::string text_table(const TextRows& rows);

}  // namespace rarefy
