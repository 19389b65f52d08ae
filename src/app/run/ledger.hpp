#pragma once

#include <filesystem>
#include <functional>
#include <set>
#include <string>
#include <vector>

namespace rarefy {

/// Keeps other runs out of a folder, which it creates. The system drops the lock of a dead process.
class FolderLock {
 public:
  /// Throws InputError if another run holds the folder, and RunError if it cannot be written.
  explicit FolderLock(const std::filesystem::path& folder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  /// False on a file system that has no locks.
  [[nodiscard]] bool held() const { return held_; }

 private:
  int descriptor_ = -1;
  bool held_ = false;
};

/// The run that a folder's files came from.
struct Provenance {
  std::string case_text;  ///< before planning; empty if there was no run
  std::string case_file;
  bool unfinished = false;  ///< it left a checkpoint short of its end
};

/// Which of a folder's files are ours, kept in its hidden subfolder. A name is entered before its
/// file is written and struck out after the file has gone, so a kill cannot orphan a file.
class Ledger {
 public:
  using Filter = std::function<bool(const std::string& name)>;

  explicit Ledger(std::filesystem::path folder);

  /// A place of our own on the folder's file system.
  static std::filesystem::path hidden(const std::filesystem::path& folder) {
    return folder / ".rarefy";
  }

  [[nodiscard]] bool owns(const std::string& name) const { return names_.contains(name); }
  /// Our files that are there, each ahead of those that it refers to.
  [[nodiscard]] std::vector<std::string> files(const Filter& chosen) const;
  void claim(const std::vector<std::string>& names);
  void remove(const Filter& chosen);
  /// Moves files into a new subfolder, itself a result folder, and returns it.
  std::filesystem::path set_aside(const Filter& chosen);

  [[nodiscard]] const Provenance& provenance() const { return provenance_; }
  void set_provenance(const Provenance& provenance);

 private:
  void strike_out(const Filter& chosen);

  std::filesystem::path folder_;
  std::set<std::string> names_;
  Provenance provenance_;
};

/// True for anything of that name, a broken link included.
bool is_present(const std::filesystem::path& file);

/// Renames within a file system, creating the target's folder, or throws RunError.
void move_file(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace rarefy
