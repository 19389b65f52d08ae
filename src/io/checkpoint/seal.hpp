#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "io/output/atomic_file.hpp"

// HDF5's own checksums leave some bytes out, and its parser trusts what it reads. So the block
// that HDF5 leaves free at the start of a file holds the length and a checksum of all the rest.

namespace rarefy {

inline constexpr int checkpoint_format = 2;
inline constexpr std::size_t seal_bytes = 512;

/// CRC-64/XZ, continued from the checksum of what came before.
std::uint64_t checksum(std::string_view bytes, std::uint64_t before = 0);

/// Some bytes of a file, and their checksum alone.
struct Stretch {
  std::uint64_t start = 0, bytes = 0, checksum = 0;

  /// Takes in the one that follows it.
  void append(const Stretch& next);
};

/// Fills in the first block of a file that is otherwise complete. It reads all but the `known`
/// stretches.
void seal(AtomicFile& file, std::vector<Stretch> known);

}  // namespace rarefy
