#pragma once

#include <string>

#include "io/output/json.hpp"
#include "io/result/summary.hpp"

namespace rarefy {

/// Raised when a key of summary.json changes its meaning or goes away.
inline constexpr int summary_format = 1;

/// What summary.json says of the case.
struct SummaryHeading {
  std::string name;
  int dimensions = 0;
  bool reduced_units = false;
};

Json summary_json(const Summary& summary, const SummaryHeading& heading);

/// All but the boundaries' elements.
Summary summary_from(const Json& json);

}  // namespace rarefy
