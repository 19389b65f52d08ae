#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

// How a solver stores its state without knowing the file format. Every rank makes every call.

namespace rarefy {

class ArchiveWriter {
 public:
  virtual ~ArchiveWriter() = default;
  /// Values that are the same on every rank.
  virtual void put(const std::string& name, std::span<const double> values) = 0;
  /// This rank's part of an array that the ranks hold in consecutive parts, in rank order.
  virtual void put_part(const std::string& name, std::span<const double> part) = 0;
};

/// Throws InputError if the array is missing or too short.
class ArchiveReader {
 public:
  virtual ~ArchiveReader() = default;
  virtual std::vector<double> get(const std::string& name) = 0;
  virtual void get_part(const std::string& name, std::size_t offset, std::span<double> part) = 0;
};

}  // namespace rarefy
