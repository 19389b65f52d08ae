#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "app/run/ledger.hpp"
#include "app/run/run.hpp"
#include "io/output/write_vtk.hpp"

namespace rarefy {

/// A run's hold on its folder, and the rules on what it may replace there (docs/results.md).
/// Rank 0 has the only one.
class ResultFolder {
 public:
  explicit ResultFolder(const RunOptions& options);

  /// Throws InputError if the run would cost the user a file. Changes no result.
  void check_fresh_start(const Case& problem, const Case& planned);
  void check_resume(const Case& planned, const std::vector<Snapshot>& snapshots);

  /// Clears what the checks allowed, and writes the planned case. `kept` is a resumed run's
  /// snapshots.
  void begin(const std::string& requested_text, const std::string& planned_text,
             const std::vector<Snapshot>& kept);

  /// Announces files that are about to be written.
  void claim(const std::vector<std::string>& names) { ledger_.claim(names); }
  void write(const std::string& name, std::string_view text);
  /// For a writer that picks its own names: it fills a hidden folder, and returns them.
  void write_through(
      const std::function<std::vector<std::filesystem::path>(const std::filesystem::path&)>& fill);
  void set_unfinished(bool unfinished);

 private:
  void tell(const std::string& line) const;
  [[nodiscard]] bool is_input(const std::string& name) const;
  /// True for a copy of the planned case that is ours to replace.
  [[nodiscard]] bool is_spare_case(const std::string& name) const;
  void refuse_foreign_files(const Case& planned, int first_snapshot) const;
  void write_planned_case(const std::string& text);

  const RunOptions& options_;
  std::filesystem::path folder_;
  FolderLock lock_;
  Ledger ledger_;
  bool resuming_ = false;
  bool adopted_ = false;        ///< the folder is a copy of a result, without the ledger
  std::string reason_to_keep_;  ///< why the earlier results move aside, if they do
};

/// True if the case's `start_from` is this folder, or a file of its results.
bool starts_from_folder(const Case& problem, const std::filesystem::path& folder);

}  // namespace rarefy
