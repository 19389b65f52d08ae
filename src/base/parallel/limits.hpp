#pragma once

#include <filesystem>

// What Linux lets this process use. Each is infinite where nothing sets a limit. `root` stands
// for "/", under which proc and sys are read.

namespace rarefy {

/// The cores' worth of time that the cgroups (a container's, or a scheduler's) allow.
double core_quota(const std::filesystem::path& root = "/");

/// The bytes that the machine has free or can reclaim, within the cgroups' limits.
double memory_limit(const std::filesystem::path& root = "/");

}  // namespace rarefy
