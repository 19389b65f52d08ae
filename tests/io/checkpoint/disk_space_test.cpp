#include "io/checkpoint/disk_space.hpp"

#include <gtest/gtest.h>

#include <cerrno>

#include "io/output/atomic_file.hpp"
#include "io/output/scratch_folder.hpp"

namespace rarefy {
namespace {

TEST(DiskSpace, EitherWayAFileGrowsButNeverShrinksOrPassesItsLimit) {
  for (const auto reserve : {reserve_space, extend_if_room}) {
    const ScratchFolder folder;
    AtomicFile file(folder / "file");
    file.write("kept");
    EXPECT_EQ(reserve(file.descriptor(), 4, 9996), 0);
    EXPECT_EQ(reserve(file.descriptor(), 0, 2), 0);
    EXPECT_EQ(read_whole_file(file.temporary()), "kept" + std::string(9996, '\0'));
    const FullDisk limit(20000);
    EXPECT_EQ(reserve(file.descriptor(), 10000, 10001), EFBIG);
  }
}

TEST(DiskSpace, WithoutAllocationAFullDiskIsStillForeseen) {
  const ScratchFolder folder;
  const AtomicFile file(folder / "file");
  EXPECT_EQ(
      extend_if_room(file.descriptor(), 0, 2 * std::filesystem::space(folder.path()).capacity),
      ENOSPC);
}

}  // namespace
}  // namespace rarefy
