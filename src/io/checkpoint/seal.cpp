#include "io/checkpoint/seal.hpp"

#include <fmt/format.h>
#include <lzma.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <locale>
#include <sstream>
#include <string>
#include <system_error>

#include "base/core/errors.hpp"
#include "io/checkpoint/checkpoint.hpp"

namespace rarefy {
namespace {

constexpr std::string_view seal_title = "rarefy checkpoint\n";

struct Contents {
  std::uint64_t bytes = seal_bytes;  ///< of the whole file
  std::uint64_t checksum = 0;        ///< of what follows the seal
};

Contents measure(std::istream& stream) {
  Contents contents;
  std::string buffer(std::size_t{1} << 17, '\0');  // stays in the cache between copy and checksum
  stream.seekg(seal_bytes);
  while (stream.read(buffer.data(), std::ssize(buffer)).gcount() > 0) {
    const auto count = static_cast<std::size_t>(stream.gcount());
    contents.checksum = checksum({buffer.data(), count}, contents.checksum);
    contents.bytes += count;
  }
  return contents;
}

std::string seal_text(int format, const Contents& contents) {
  std::string text = fmt::format("{}format {}\nbytes {}\ncrc64 {:016x}\n", seal_title, format,
                                 contents.bytes, contents.checksum);
  text.resize(seal_bytes, '\0');
  return text;
}

}  // namespace

std::uint64_t checksum(std::string_view bytes, std::uint64_t before) {
  return lzma_crc64(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), before);
}

void seal(AtomicFile& file) {
  std::ifstream stream(file.temporary(), std::ios::binary);
  const Contents contents = measure(stream);
  if (!stream.eof()) file.fail(EIO);
  if (::lseek(file.descriptor(), 0, SEEK_SET) != 0) file.fail(errno);
  file.write(seal_text(checkpoint_format, contents));
}

void verify_checkpoint(const std::filesystem::path& file) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}; restore it from a copy, or start again without --resume",
                                 file.string(), cause));
  };
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse("cannot read the checkpoint: " + std::generic_category().message(errno));
  std::string found(seal_bytes, '\0');
  if (!stream.read(found.data(), seal_bytes)) refuse("the checkpoint is truncated");
  if (!found.starts_with(seal_title)) refuse("it is damaged, or is not a rarefy checkpoint");

  std::istringstream lines(found.substr(seal_title.size()));
  lines.imbue(std::locale::classic());
  std::string key;
  int format = 0;
  std::uint64_t bytes = 0;
  lines >> key >> format >> key >> bytes;
  if (format > checkpoint_format) {
    throw InputError(
        fmt::format("{}: the checkpoint has format {}, and this rarefy reads up to {}; resume with "
                    "the version that wrote it",
                    file.string(), format, checkpoint_format));
  }
  const Contents contents = measure(stream);
  if (contents.bytes < bytes) {
    refuse(fmt::format("the checkpoint is truncated: it has {} of its {} bytes", contents.bytes,
                       bytes));
  }
  if (format < 1 || found != seal_text(format, contents)) {
    refuse("the checkpoint is damaged: its checksum is wrong");
  }
}

}  // namespace rarefy
