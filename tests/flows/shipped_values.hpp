#pragma once

#include <map>
#include <string>
#include <vector>

#include "app/run/run.hpp"

namespace rarefy::flows {

/// What a shipped case with no DSMC data must give.
struct Expected {
  void (*check)(const RunResult&) = nullptr;
  bool at_draft = false;  ///< as shipped it would take too long
};

/// By the name of the case.
const std::map<std::string, Expected>& shipped_values();

}  // namespace rarefy::flows
