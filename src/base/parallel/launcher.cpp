#include "base/parallel/launcher.hpp"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cstdlib>
#include <string_view>

namespace rarefy {
namespace {

struct LauncherVariables {
  const char* size;
  const char* rank;
};

/// An MPI's own launcher comes before a scheduler's, which may have started only its daemons.
constexpr std::array<LauncherVariables, 4> launchers_with_size = {{
    {.size = "OMPI_COMM_WORLD_SIZE", .rank = "OMPI_COMM_WORLD_RANK"},
    {.size = "PMI_SIZE", .rank = "PMI_RANK"},
    {.size = "MV2_COMM_WORLD_SIZE", .rank = "MV2_COMM_WORLD_RANK"},
    {.size = "SLURM_STEP_NUM_TASKS", .rank = "SLURM_PROCID"},
}};
constexpr std::array ranks_without_size = {"PMIX_RANK", "PMI_RANK", "PALS_RANKID", "ALPS_APP_PE"};

std::optional<int> whole_variable(const char* name) {
  const char* value = std::getenv(name);
  const std::string_view text = value == nullptr ? "" : value;
  int number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace

Launch Launch::from_environment() {
  for (const LauncherVariables& names : launchers_with_size) {
    if (const auto size = whole_variable(names.size)) {
      return {.size = size,
              .rank = whole_variable(names.rank),
              .evidence = fmt::format("{}={}", names.size, *size)};
    }
  }
  for (const char* name : ranks_without_size) {
    if (const auto rank = whole_variable(name)) {
      return {.size = std::nullopt, .rank = rank, .evidence = fmt::format("{}={}", name, *rank)};
    }
  }
  return {};
}

}  // namespace rarefy
