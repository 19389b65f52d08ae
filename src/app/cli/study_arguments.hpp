#pragma once

#include <string>
#include <vector>

#include "app/cli/case_arguments.hpp"
#include "app/study/study.hpp"

namespace rarefy::cli {

/// What `sweep` and `converge` both take.
struct StudyArguments {
  CaseArguments problem;
  std::string output;
  bool resume = false;
  bool overwrite = false;
  bool json = false;
  bool quiet = false;

  /// CASE, then the command's `own` arguments, then the shared options.
  std::vector<Argument> arguments(const std::string& command, const std::vector<Argument>& own);
  /// For runs on all ranks, with progress and signals as in `run`.
  [[nodiscard]] StudyOptions options(const std::string& command) const;
};

}  // namespace rarefy::cli
