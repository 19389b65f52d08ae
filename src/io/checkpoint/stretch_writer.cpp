#include "io/checkpoint/stretch_writer.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

#include "base/parallel/space.hpp"

namespace rarefy {
namespace {

/// It stays in the cache between its checksum and its copy.
constexpr std::size_t piece_bytes = std::size_t{1} << 19U;

/// Returns an errno, or 0.
int write_at(int descriptor, std::uint64_t start, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count =
        ::pwrite(descriptor, bytes.data(), bytes.size(), static_cast<off_t>(start));
    if (count < 0 && errno != EINTR) return errno;
    start += std::max<ssize_t>(count, 0);
    bytes.remove_prefix(std::max<ssize_t>(count, 0));
  }
  return 0;
}

}  // namespace

void StretchWriter::write(std::uint64_t start, std::span<const double> values) {
  if (values.empty() || error_ != 0) return;
  if (descriptor_ < 0) descriptor_ = ::open(file_.c_str(), O_WRONLY | O_NOFOLLOW | O_CLOEXEC);
  if (descriptor_ < 0) {
    error_ = errno;
    return;
  }
  const std::string_view bytes(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  const auto count = static_cast<int>((bytes.size() + piece_bytes - 1) / piece_bytes);
  std::vector<Stretch> pieces(count);
  std::vector<int> errors(count);
  Kokkos::parallel_for("checkpoint::write", EvenRange(0, count), [&](int index) {
    const std::string_view piece = bytes.substr(index * piece_bytes, piece_bytes);
    pieces[index] = {start + index * piece_bytes, piece.size(), checksum(piece)};
    errors[index] = write_at(descriptor_, pieces[index].start, piece);
  });
  error_ = std::ranges::max(errors);
  Stretch& whole = written_.emplace_back(Stretch{.start = start});
  for (const Stretch& piece : pieces) whole.append(piece);
}

void StretchWriter::close(bool flush) {
  if (descriptor_ < 0) return;
  // EINVAL comes from a file system that has nothing to flush.
  if (flush && error_ == 0 && ::fsync(descriptor_) != 0 && errno != EINVAL) error_ = errno;
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR && error_ == 0) error_ = errno;
}

}  // namespace rarefy
