#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "app/run/ledger.hpp"
#include "app/run/run.hpp"

// What sweeps and convergence studies share: each is a series of runs, in subfolders of its own
// folder.

namespace rarefy {

struct StudyOptions {
  /// With none, nothing is written.
  std::optional<std::filesystem::path> folder{};
  std::filesystem::path case_file{};  ///< these three go to each run, as in RunOptions
  bool resume = false;
  bool overwrite = false;
  Communicator ranks{};
  /// Solves one case; a command adds progress and signals here.
  std::function<RunResult(const Case&, const RunOptions&)> solve = run_case;
  /// Called on rank 0 with a line about each run, as it starts.
  std::function<void(const std::string&)> notice{};
};

/// A study's hold on its folder, and its way of running a case. Every rank makes every call.
class Study {
 public:
  /// `files` are the names that the study writes itself. Throws InputError if one of them is there
  /// and is not from an earlier study of this `kind`.
  Study(const StudyOptions& options, const std::string& kind,
        std::initializer_list<const char*> files);

  /// Every rank gets the fields. A RunError becomes the summary's `failure`.
  [[nodiscard]] RunResult run(const Case& problem, const std::string& subfolder,
                              const std::optional<Fields>& start = {}) const;
  void tell(const std::string& line) const;
  /// Calls `writer` on rank 0, if there is a folder.
  void write(const std::function<void(const std::filesystem::path&)>& writer) const;

 private:
  const StudyOptions& options_;
  std::optional<FolderLock> lock_;
};

}  // namespace rarefy
