#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "io/output/atomic_file.hpp"

// HDF5's own checksums leave some bytes out, and its parser trusts what it reads. So the block
// that HDF5 leaves free at the start of a file holds the length and a checksum of all the rest.

namespace rarefy {

inline constexpr int checkpoint_format = 2;
inline constexpr std::size_t seal_bytes = 512;

/// CRC-64/XZ, continued from the checksum of what came before.
std::uint64_t checksum(std::string_view bytes, std::uint64_t before = 0);

/// Fills in the first block of a file that is otherwise complete.
void seal(AtomicFile& file);

}  // namespace rarefy
