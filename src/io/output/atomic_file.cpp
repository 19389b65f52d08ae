#include "io/output/atomic_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <sstream>
#include <system_error>
#include <utility>

#include "base/core/errors.hpp"

namespace rarefy {
namespace {

constexpr std::string_view temporary_suffix = ".rarefy-partial";

std::string cause_of(int error) {
  const std::string cause = std::generic_category().message(error);
  switch (error) {
    case ENOSPC:
    case EDQUOT:
      return cause + "; the disk is full, so free some space or choose another folder";
    case EFBIG:
      return cause + "; the disk or the limit on file size (ulimit -f) has no room for it";
    case EACCES:
    case EPERM:
    case EROFS:
      return cause + "; the folder is not writable, so choose another";
    default:
      return cause;
  }
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path target)
    : target_(std::move(target)), temporary_(temporary_for(target_)) {
  // A leftover is removed, not reopened: it could be a link to some other file.
  ::unlink(temporary_.c_str());
  descriptor_ = ::open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail(errno);
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void AtomicFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
}

void AtomicFile::flush_to_disk() {
  // EINVAL comes from a file system that has nothing to flush.
  if (::fsync(descriptor_) != 0 && errno != EINVAL) fail(errno);
}

void AtomicFile::commit() {
  // Network file systems report a full disk only here.
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail(errno);
  if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void AtomicFile::fail(int error) const { throw_write_error(target_, error); }

void throw_write_error(const std::filesystem::path& file, int error) {
  throw RunError(fmt::format("cannot write {}: {}", file.string(), cause_of(error)));
}

void write_file(const std::filesystem::path& file, std::string_view text) {
  AtomicFile atomic(file);
  atomic.write(text);
  atomic.commit();
}

void make_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw RunError(
        fmt::format("cannot create the folder {}: {}", folder.string(), cause_of(error.value())));
  }
}

std::string read_whole_file(const std::filesystem::path& file) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(file, error)) {
    throw InputError(fmt::format("cannot read {}: {}", file.string(),
                                 error ? error.message() : "it is not a file"));
  }
  const std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw InputError(
        fmt::format("cannot read {}: {}", file.string(), std::generic_category().message(errno)));
  }
  std::ostringstream text;
  text << stream.rdbuf();
  return std::move(text).str();
}

std::filesystem::path temporary_for(const std::filesystem::path& target) {
  return target.parent_path() / fmt::format(".{}{}", target.filename().string(), temporary_suffix);
}

bool is_temporary(const std::filesystem::path& file) {
  const std::string name = file.filename().string();
  return name.starts_with('.') && name.ends_with(temporary_suffix);
}

}  // namespace rarefy
