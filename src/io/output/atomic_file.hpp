#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace rarefy {

/// A file that replaces `target` in one step: readers, and a folder left by a killed process, have
/// the whole old file or the whole new one. Failures throw RunError with the file and the cause.
class AtomicFile {
 public:
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Without commit(), leaves the target as it was.
  ~AtomicFile();

  void write(std::string_view bytes);
  /// The open temporary file, for writes at chosen offsets.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  /// Where the bytes are until commit(), for a library that opens files by name.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }
  /// Waits until the bytes are on the disk, so that they outlast a power cut.
  void flush_to_disk();
  void commit();

  [[noreturn]] void fail(int error) const;

 private:
  std::filesystem::path target_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

/// Throws RunError with the cause that an `errno` value stands for, and its remedy.
[[noreturn]] void throw_write_error(const std::filesystem::path& file, int error);

/// Replaces a file atomically. Its folder must exist.
void write_file(const std::filesystem::path& file, std::string_view text);

/// Creates a folder and its parents, or throws RunError with the cause.
void make_folder(const std::filesystem::path& folder);

/// A whole file, or InputError with the cause.
std::string read_whole_file(const std::filesystem::path& file);

/// Where an AtomicFile keeps the bytes of this target.
std::filesystem::path temporary_for(const std::filesystem::path& target);

/// True for the name of a temporary that a killed process may have left.
bool is_temporary(const std::filesystem::path& file);

}  // namespace rarefy
