#include "io/checkpoint/disk_space.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <cerrno>

namespace rarefy {

int reserve_space(int descriptor, std::uint64_t offset, std::uint64_t bytes) {
#ifdef __linux__
  do {
    if (::fallocate(descriptor, 0, static_cast<off_t>(offset), static_cast<off_t>(bytes)) == 0) {
      return 0;
    }
  } while (errno == EINTR);
  if (errno != EOPNOTSUPP && errno != EINVAL && errno != ENOSYS) return errno;
#endif
  return extend_if_room(descriptor, offset, bytes);
}

int extend_if_room(int descriptor, std::uint64_t offset, std::uint64_t bytes) {
  struct statvfs disk {};
  const bool knows_its_size = ::fstatvfs(descriptor, &disk) == 0 && disk.f_blocks > 0;
  if (knows_its_size && std::uint64_t{disk.f_bavail} * disk.f_frsize < bytes) return ENOSPC;

  struct stat file {};
  if (::fstat(descriptor, &file) != 0) return errno;
  const auto end = static_cast<off_t>(offset + bytes);
  while (file.st_size < end && ::ftruncate(descriptor, end) != 0) {
    if (errno != EINTR) return errno;
  }
  return 0;
}

}  // namespace rarefy
