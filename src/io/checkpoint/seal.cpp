#include "io/checkpoint/seal.hpp"

#include <fmt/format.h>
#include <lzma.h>
#include <unistd.h>

#include <algorithm>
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

/// Takes in what follows a stretch in a file, up to the `end` or to that of the file.
void read_on(std::istream& stream, Stretch& stretch, std::uint64_t end = UINT64_MAX) {
  constexpr std::uint64_t piece = 1 << 17;  // stays in the cache between copy and checksum
  const auto left = [&] { return std::min(piece, end - stretch.start - stretch.bytes); };
  std::string buffer(left(), '\0');
  stream.seekg(static_cast<std::streamoff>(stretch.start + stretch.bytes));
  while (left() > 0 &&
         stream.read(buffer.data(), static_cast<std::streamsize>(left())).gcount() > 0) {
    const auto count = static_cast<std::size_t>(stream.gcount());
    stretch.checksum = checksum({buffer.data(), count}, stretch.checksum);
    stretch.bytes += count;
  }
}

/// The product of two polynomials modulo the checksum's, whose highest bit stands for 1.
std::uint64_t product(std::uint64_t first, std::uint64_t second) {
  constexpr std::uint64_t modulus = 0xc96c5795d7870f42;
  std::uint64_t sum = 0;
  for (; first != 0; first <<= 1U) {
    sum ^= first >> 63U != 0 ? second : 0;
    second = second >> 1U ^ ((second & 1U) != 0 ? modulus : 0);
  }
  return sum;
}

std::string seal_text(int format, const Stretch& contents) {
  std::string text = fmt::format("{}format {}\nbytes {}\ncrc64 {:016x}\n", seal_title, format,
                                 seal_bytes + contents.bytes, contents.checksum);
  text.resize(seal_bytes, '\0');
  return text;
}

}  // namespace

std::uint64_t checksum(std::string_view bytes, std::uint64_t before) {
  return lzma_crc64(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), before);
}

// Each further byte multiplies a checksum by x^8.
void Stretch::append(const Stretch& next) {
  std::uint64_t power = std::uint64_t{1} << 55U;
  for (std::uint64_t left = next.bytes; left != 0; left >>= 1U, power = product(power, power)) {
    if ((left & 1U) != 0) checksum = product(checksum, power);
  }
  checksum ^= next.checksum;
  bytes += next.bytes;
}

void seal(AtomicFile& file, std::vector<Stretch> known) {
  std::ranges::sort(known, {}, &Stretch::start);
  std::ifstream stream(file.temporary(), std::ios::binary);
  Stretch contents{.start = seal_bytes};
  for (const Stretch& next : known) {
    read_on(stream, contents, next.start);
    if (!stream) file.fail(EIO);
    contents.append(next);
  }
  read_on(stream, contents);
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
  Stretch contents{.start = seal_bytes};
  read_on(stream, contents);
  if (seal_bytes + contents.bytes < bytes) {
    refuse(fmt::format("the checkpoint is truncated: it has {} of its {} bytes",
                       seal_bytes + contents.bytes, bytes));
  }
  if (format < 1 || found != seal_text(format, contents)) {
    refuse("the checkpoint is damaged: its checksum is wrong");
  }
}

}  // namespace rarefy
