#pragma once

#include <algorithm>
#include <map>

#include "base/core/archive.hpp"
#include "base/core/errors.hpp"

namespace rarefy {

/// What a checkpoint would hold, on one rank and without a file.
class MemoryArchive final : public ArchiveWriter, public ArchiveReader {
 public:
  void put(const std::string& name, std::span<const double> values) override {
    arrays[name].assign(values.begin(), values.end());
  }
  void put_part(const std::string& name, std::span<const double> part) override { put(name, part); }

  /// As in HDF5, "a" is there if "a/b" is.
  [[nodiscard]] bool lacks(const std::string& name) const override {
    return std::ranges::none_of(arrays, [&](const auto& array) {
      return array.first == name || array.first.starts_with(name + "/");
    });
  }
  std::vector<double> get(const std::string& name) override {
    if (!arrays.contains(name)) throw InputError(name + " is missing");
    return arrays[name];
  }
  void get_part(const std::string& name, std::size_t offset, std::span<double> part) override {
    const std::vector<double> values = get(name);
    if (offset + part.size() > values.size()) throw InputError(name + " is too short");
    std::copy_n(values.data() + offset, part.size(), part.begin());
  }

  std::map<std::string, std::vector<double>> arrays;
};

}  // namespace rarefy
