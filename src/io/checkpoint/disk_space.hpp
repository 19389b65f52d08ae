#pragma once

#include <cstdint>

// Each makes an open file at least `offset + bytes` long, and returns 0 or the errno of a lack of
// room. Neither writes to the file, as posix_fallocate does block by block where the file system
// cannot allocate.

namespace rarefy {

/// Claims the blocks where the system can, and otherwise does as extend_if_room.
int reserve_space(int descriptor, std::uint64_t offset, std::uint64_t bytes);

/// Checks the free space and the limit on file size, but claims nothing.
int extend_if_room(int descriptor, std::uint64_t offset, std::uint64_t bytes);

}  // namespace rarefy
