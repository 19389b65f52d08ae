#pragma once

#include <filesystem>
#include <span>
#include <vector>

#include "io/checkpoint/seal.hpp"

namespace rarefy {

/// Writes at chosen places in a file that another may have made, with all threads, and keeps the
/// checksums. It opens the file when it first has something to write.
class StretchWriter {
 public:
  explicit StretchWriter(std::filesystem::path file) : file_(std::move(file)) {}
  StretchWriter(const StretchWriter&) = delete;
  StretchWriter& operator=(const StretchWriter&) = delete;
  ~StretchWriter() { close(false); }

  void write(std::uint64_t start, std::span<const double> values);
  /// With `flush`, waits until the bytes are on the disk.
  void close(bool flush);

  /// The errno of the first failure, after which nothing is written; or 0.
  [[nodiscard]] int error() const { return error_; }
  [[nodiscard]] const std::vector<Stretch>& written() const { return written_; }

 private:
  std::filesystem::path file_;
  int descriptor_ = -1, error_ = 0;
  std::vector<Stretch> written_;
};

}  // namespace rarefy
