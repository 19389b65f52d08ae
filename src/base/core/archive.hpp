#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

// How state is stored without knowing the file format. Every rank makes every call.

namespace rarefy {

class ArchiveWriter {
 public:
  virtual ~ArchiveWriter() = default;
  /// Values that are the same on every rank.
  virtual void put(const std::string& name, std::span<const double> values) = 0;
  /// This rank's part of an array that the ranks hold in consecutive parts, in rank order.
  virtual void put_part(const std::string& name, std::span<const double> part) = 0;

  /// A few numbers, counts, flags or enumerators under one name.
  template <class... Number>
  void put_numbers(const std::string& name, const Number&... numbers) {
    put(name, std::array{static_cast<double>(numbers)...});
  }
};

/// Throws InputError if the array is missing or too short.
class ArchiveReader {
 public:
  virtual ~ArchiveReader() = default;
  /// Whether an older format left the array out.
  [[nodiscard]] virtual bool lacks(const std::string& name) const = 0;
  virtual std::vector<double> get(const std::string& name) = 0;
  virtual void get_part(const std::string& name, std::size_t offset, std::span<double> part) = 0;

  template <class... Number>
  void get_numbers(const std::string& name, Number&... numbers) {
    std::array<double, sizeof...(Number)> values{};
    get_part(name, 0, values);
    std::size_t next = 0;
    ((numbers = static_cast<Number>(values[next++])), ...);
  }
};

}  // namespace rarefy
