#pragma once

#include <span>
#include <string>

#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/hdf5_handle.hpp"
#include "io/checkpoint/seal.hpp"

namespace rarefy {

/// An HDF5 file of one-dimensional arrays, written in a temporary's place.
class ArrayFile {
 public:
  explicit ArrayFile(const std::filesystem::path& file);

  void put(const std::string& name, std::span<const double> values);
  void put_text(const std::string& name, const std::string& text);
  /// Makes an array that others fill, and returns where its bytes start in the file.
  std::uint64_t make_room(const std::string& name, hsize_t count);

  /// The `known` stretches have been written, and need not be read again for the seal.
  void commit(std::vector<Stretch> known, Durability durability);

 private:
  void check(hid_t status) const;
  void reserve(hsize_t bytes);
  Hdf5Handle create(const std::string& name, hid_t type, const Hdf5Handle& shape, hsize_t bytes);

  QuietHdf5 quiet_;
  AtomicFile atomic_;
  Hdf5Handle file_;
};

}  // namespace rarefy
