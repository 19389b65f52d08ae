#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "app/cli/command.hpp"
#include "setup/case/case.hpp"

namespace rarefy::cli {

/// CASE and --set, for each command that takes a case.
struct CaseArguments {
  std::string path;
  std::vector<std::string> overrides;

  Argument path_argument();
  Argument set_option();

  /// The path, or the case.yaml in it if it is a folder.
  [[nodiscard]] std::filesystem::path file() const;
  [[nodiscard]] Case read() const;
  /// `given` if it is not empty; otherwise results/NAME + suffix. NAME is the file's own, or its
  /// folder's where the file is case.yaml.
  [[nodiscard]] std::filesystem::path folder_or_default(const std::string& given,
                                                        const std::string& suffix = "") const;
};

}  // namespace rarefy::cli
