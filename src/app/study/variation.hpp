#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace rarefy {

inline constexpr std::size_t max_sweep_runs = 10000;

/// A key of the case, and the YAML values that it takes in turn.
struct Variation {
  std::string key;
  std::vector<std::string> values;
};

/// Reads "KEY=ITEM,ITEM,...". An item is a value, or a range FROM:TO:COUNT or FROM:TO:COUNT:log.
/// Commas within brackets, braces or quotes belong to their value. Throws InputError.
Variation parse_variation(const std::string& text);

struct ParameterPoint {
  std::size_t row = 0;  ///< in the table, where the last key runs fastest
  std::vector<std::string> values;
};

/// Every combination, in an order that moves one key by one place at a time. With `together`, the
/// keys move in step instead. Throws InputError for a repeated key, too many runs, or keys that
/// move together and have unequal counts.
std::vector<ParameterPoint> walk(const std::vector<Variation>& variations, bool together);

}  // namespace rarefy
