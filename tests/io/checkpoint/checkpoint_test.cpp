#include "io/checkpoint/checkpoint.hpp"

#include <gmock/gmock.h>

#include <fstream>
#include <numeric>
#include <optional>

#include "base/core/errors.hpp"
#include "io/checkpoint/seal.hpp"
#include "io/checkpoint/shared_folder.hpp"

namespace rarefy {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const RunRecord record{
    "gas: argon # é\n", "", {"one\ntwo", "three"}, {{0, 0, 1}, {2, 0.1, 4}}, 7.5};

std::vector<double> counting(std::size_t first, std::size_t count) {
  std::vector<double> values(count);
  std::iota(values.begin(), values.end(), static_cast<double>(first));
  return values;
}

void write_counting(const std::filesystem::path& file, std::size_t count) {
  const auto save = [&](ArchiveWriter& archive) {
    archive.put("nested/small", std::vector{1.0 / 3, -2.0});
    archive.put("empty", {});
    archive.put_part("f", counting(0, count));
  };
  write_checkpoint(file, record, save, Durability::cached);
}

void expect_counting(const std::filesystem::path& file) {
  verify_checkpoint(file);
  CheckpointReader reader(file);
  const RunRecord read = reader.record();
  EXPECT_EQ(read.requested_case, record.requested_case);
  EXPECT_EQ(read.planned_case, "");
  EXPECT_EQ(read.warnings, record.warnings);
  EXPECT_EQ(series_pvd(read.snapshots), series_pvd(record.snapshots));
  EXPECT_EQ(read.wall_seconds, 7.5);
  EXPECT_THAT(reader.get("nested/small"), ElementsAre(1.0 / 3, -2.0));
  EXPECT_THAT(reader.get("empty"), ElementsAre());
  std::vector<double> part(3);
  reader.get_part("f", 7, part);
  EXPECT_THAT(part, ElementsAre(7, 8, 9));
  EXPECT_THAT(thrown_by<InputError>([&] { reader.get_part("f", 8, part); }),
              HasSubstr("state/f is too short"));
  EXPECT_THAT(thrown_by<InputError>([&] { reader.get("no/such"); }),
              HasSubstr("state/no/such is missing"));
}

TEST(Checkpoint, GivesBackWhatWasPut) {
  const ScratchFolder folder;
  write_counting(folder / "c.h5", 10);
  expect_counting(folder / "c.h5");
}

TEST(Checkpoint, ReadsTheStoredFileOfFormatOne) {
  expect_counting(RAREFY_SOURCE_DIR "/tests/io/checkpoint/format-1.h5");
}

TEST(Checkpoint, TheChecksumIsCrc64Xz) {
  EXPECT_EQ(checksum("56789", checksum("1234")), 0x995dc9bbdf1939faU);  // the standard check value
}

TEST(Checkpoint, TheChecksumsOfTwoStretchesGiveThatOfBoth) {
  std::string text(70001, ' ');
  for (std::size_t i = 0; i < text.size(); ++i) text[i] = static_cast<char>(i * i % 251);
  for (const std::size_t cut : {0, 1, 9, 4096, 70000, 70001}) {
    Stretch first{0, cut, checksum(text.substr(0, cut))};
    first.append({cut, text.size() - cut, checksum(text.substr(cut))});
    EXPECT_EQ(first.checksum, checksum(text)) << cut;
    EXPECT_EQ(first.bytes, text.size());
  }
}

TEST(Checkpoint, EveryAlteredByteAndEveryTruncationIsRefusedByName) {
  const ScratchFolder folder;
  const std::filesystem::path file = folder / "c.h5";
  write_counting(file, 10);
  const std::string whole = read_whole_file(file);
  const auto refusal = [&] { return thrown_by<InputError>([&] { verify_checkpoint(file); }); };
  std::fstream stream(file, std::ios::in | std::ios::out | std::ios::binary);
  for (std::ptrdiff_t i = 0; i < std::ssize(whole); i += i < 600 ? 1 : 7) {
    stream.seekp(i).put(static_cast<char>(whole[i] ^ (1 << i % 8))).flush();
    ASSERT_THAT(refusal(), HasSubstr("c.h5: ")) << "byte " << i;
    stream.seekp(i).put(whole[i]).flush();
  }
  EXPECT_NO_THROW(verify_checkpoint(file));
  std::filesystem::resize_file(file, whole.size() + 1);
  EXPECT_THAT(refusal(), HasSubstr("damaged"));
  for (auto size = std::ssize(whole) - 1; size >= 0; size -= 37) {
    std::filesystem::resize_file(file, size);
    ASSERT_THAT(refusal(), AllOf(HasSubstr("c.h5: "), HasSubstr("truncated"))) << size << " bytes";
  }
}

TEST(Checkpoint, ANewerFormatIsNamed) {
  const ScratchFolder folder;
  write_counting(folder / "c.h5", 10);
  std::string text = read_whole_file(folder / "c.h5");
  write_file(folder / "c.h5", text.replace(text.find("format 2"), 8, "format 3"));
  EXPECT_THAT(thrown_by<InputError>([&] { verify_checkpoint(folder / "c.h5"); }),
              HasSubstr("has format 3"));
}

TEST(Checkpoint, ADiskThatFillsAtAnyPointLeavesTheLastOneWhole) {
  const ScratchFolder folder;
  write_counting(folder / "c.h5", 10);
  for (rlim_t room = 0; room < 80000; room += 1500) {
    const std::string message = thrown_by<RunError>([&] {
      const FullDisk full(room);
      write_counting(folder / "c.h5", 10000);
    });
    ASSERT_THAT(message, AllOf(HasSubstr("c.h5: "), HasSubstr("no room"))) << room;
  }
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
  expect_counting(folder / "c.h5");
}

TEST(CheckpointOnRanks, JoinsPartsOfAnyLengthInRankOrder) {
  const Communicator world = Communicator::world();
  const SharedFolder folder;
  // Nothing, less than a block of the file, about one, and many.
  constexpr std::array<std::size_t, 5> lengths{0, 3, 8192, 600001, 16383};
  const auto before = [&](std::size_t array, int rank) {
    std::size_t first = 0;
    for (int other = 0; other < rank; ++other) first += lengths[(array + other) % lengths.size()];
    return first;
  };
  const auto save = [&](ArchiveWriter& archive) {
    for (std::size_t array = 0; array < lengths.size(); ++array) {
      const std::size_t first = before(array, world.rank());
      archive.put_part(std::to_string(array),
                       counting(first, before(array, world.rank() + 1) - first));
      archive.put("between_" + std::to_string(array), counting(array, 5));
    }
  };
  write_checkpoint(folder / "c.h5", record, save, Durability::on_disk, world);
  folder.wait_for_all();
  verify_checkpoint(folder / "c.h5");
  CheckpointReader reader(folder / "c.h5");
  for (std::size_t array = 0; array < lengths.size(); ++array) {
    EXPECT_TRUE(reader.get(std::to_string(array)) == counting(0, before(array, world.size())));
    EXPECT_EQ(reader.get("between_" + std::to_string(array)), counting(array, 5));
  }
}

TEST(CheckpointOnRanks, AnyRanksFullDiskLeavesTheLastOneWhole) {
  const Communicator world = Communicator::world();
  const SharedFolder folder;
  if (world.rank() == 0) write_counting(folder / "c.h5", 10);
  const auto save = [&](ArchiveWriter& archive) { archive.put_part("f", counting(0, 100000)); };
  const std::string message = thrown_by<RunError>([&] {
    std::optional<FullDisk> full;
    if (world.rank() == world.size() - 1) full.emplace(100000);
    write_checkpoint(folder / "c.h5", record, save, Durability::cached, world);
  });
  EXPECT_THAT(message, HasSubstr(world.rank() == 0 ? "no room" : "nothing was thrown"));
  folder.wait_for_all();
  expect_counting(folder / "c.h5");
}

TEST(CheckpointOnRanks, AFailureLeavesNoRankWaiting) {
  const Communicator world = Communicator::world();
  const SharedFolder folder;
  const auto save = [&](ArchiveWriter& archive) { archive.put_part("f", counting(0, 600001)); };
  const std::string message = thrown_by<RunError>(
      [&] { write_checkpoint(folder / "no/c.h5", record, save, Durability::cached, world); });
  EXPECT_THAT(message, HasSubstr(world.rank() == 0 ? "no/c.h5" : "nothing was thrown"));
}

}  // namespace
}  // namespace rarefy
