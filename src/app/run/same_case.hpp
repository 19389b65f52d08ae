#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "io/checkpoint/checkpoint.hpp"
#include "setup/case/case.hpp"

namespace rarefy {

/// The first key in which two cases pose different problems, however each is to be solved.
std::optional<std::string> first_physical_difference(const Case& a, const Case& b);

/// The case with which a checkpoint continues: its own numerical choices, and from `planned` (the
/// plan of `problem`) the keys that may change. Throws InputError if any other key has changed.
Case resumed_case(const RunRecord& record, const Case& problem, const Case& planned,
                  const std::filesystem::path& checkpoint);

}  // namespace rarefy
