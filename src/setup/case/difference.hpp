#pragma once

#include <optional>
#include <string>
#include <vector>

#include "setup/case/case.hpp"

namespace rarefy {

/// The first key, such as "boundaries.x_max.temperature", in which the physics or the pinned
/// numerics of two cases differ. Keys that may change on `--resume` do not count: `name`,
/// `solve.end_time`, `solve.max_iterations`, `output.every`, `output.checkpoint_seconds` and
/// `output.distributions` and `output.probes`. A key that only one of them pins is a difference.
std::optional<std::string> first_difference(const Case& a, const Case& b);

/// The keys that pin a choice which `accuracy` would otherwise make.
std::vector<std::string> pinned_keys(const Case& problem);

}  // namespace rarefy
