#include <algorithm>
#include <array>
#include <bit>
#include <exception>
#include <numeric>
#include <optional>

#include "base/parallel/reduce.hpp"
#include "io/checkpoint/array_file.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/stretch_writer.hpp"

namespace rarefy {
namespace {

/// A network file system may lose bytes if two machines write to one of its pages. So each rank
/// writes only whole blocks of this size, and leaves the ends of its parts to rank 0.
constexpr std::uint64_t block_bytes = 1 << 16;

/// The values of a part that lie before its first whole block, and up to the end of its last.
std::array<std::size_t, 2> whole_blocks(std::uint64_t start, std::size_t count) {
  const std::uint64_t end = start + count * sizeof(double);
  const std::uint64_t from = (start + block_bytes - 1) / block_bytes * block_bytes;
  const std::uint64_t to = end / block_bytes * block_bytes;
  if (to <= from) return {count, count};
  return {(from - start) / sizeof(double), (to - start) / sizeof(double)};
}

/// Rank 0 lays the file out, and each rank writes its own parts into it. After a failure they still
/// make every call, so that none is left waiting.
class SharedWriter final : public ArchiveWriter {
 public:
  SharedWriter(const std::filesystem::path& file, Communicator ranks)
      : name_(file), ranks_(std::move(ranks)), parts_(temporary_for(file)) {
    attempt([&] { file_.emplace(file); });
  }

  /// Does the work on rank 0, unless earlier work failed.
  void write(const std::function<void(ArrayFile&)>& work) {
    attempt([&] {
      if (file_) work(*file_);
    });
  }

  void put(const std::string& name, std::span<const double> values) override {
    write([&](ArrayFile& file) { file.put("state/" + name, values); });
  }

  void put_part(const std::string& name, std::span<const double> part) override {
    const std::vector<double> sizes = ranks_.join(std::array{static_cast<double>(part.size())});
    std::uint64_t start = 0;
    write([&](ArrayFile& file) {
      start = file.make_room("state/" + name,
                             static_cast<hsize_t>(std::reduce(sizes.begin(), sizes.end())));
    });
    take_largest(ranks_, start);
    if (start == 0) return;
    for (int rank = 0; rank < ranks_.size(); ++rank) {
      const auto count = static_cast<std::size_t>(sizes[rank]);
      if (rank == ranks_.rank()) {
        rank == 0 ? parts_.write(start, part) : write_blocks(start, part);
      } else if (ranks_.rank() == 0) {
        write_ends(start, count, rank);
      }
      start += count * sizeof(double);
    }
  }

  /// Throws on rank 0 if any rank has failed.
  void commit(Durability durability) {
    parts_.close(durability == Durability::on_disk && ranks_.rank() > 0);
    int error = parts_.error();
    take_largest(ranks_, error);
    std::vector<double> words;
    for (const auto& [start, bytes, checksum] : parts_.written()) {
      for (const std::uint64_t word : {start, bytes, checksum})
        words.push_back(std::bit_cast<double>(word));
    }
    words = ranks_.join(words);
    write([&](ArrayFile& file) {
      if (error != 0) throw_write_error(name_, error);
      const auto word = [&](std::size_t i) { return std::bit_cast<std::uint64_t>(words[i]); };
      std::vector<Stretch> known;
      for (std::size_t i = 0; i < words.size(); i += 3)
        known.push_back({word(i), word(i + 1), word(i + 2)});
      file.commit(std::move(known), durability);
    });
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr int tag = 32000;  // MPI promises tags up to 32767

  void attempt(const std::function<void()>& work) {
    if (ranks_.rank() > 0 || failure_) return;
    try {
      work();
    } catch (const std::exception&) {
      failure_ = std::current_exception();
    }
  }

  void write_blocks(std::uint64_t start, std::span<const double> part) {
    const auto [from, to] = whole_blocks(start, part.size());
    parts_.write(start + from * sizeof(double), part.subspan(from, to - from));
    ranks_.post(part.first(from), 0, tag);
    ranks_.post(part.subspan(to), 0, tag);
    ranks_.finish_sends();
  }

  void write_ends(std::uint64_t start, std::size_t count, int rank) {
    const auto [from, to] = whole_blocks(start, count);
    for (const auto& [first, size] : {std::pair{std::size_t{0}, from}, std::pair{to, count - to}}) {
      std::vector<double> values(size);
      ranks_.receive(values, rank, tag);
      parts_.write(start + first * sizeof(double), values);
    }
  }

  std::filesystem::path name_;
  Communicator ranks_;
  std::optional<ArrayFile> file_;
  StretchWriter parts_;
  std::exception_ptr failure_;
};

void put_record(ArrayFile& file, const RunRecord& record) {
  file.put_text("run/requested_case", record.requested_case);
  file.put_text("run/planned_case", record.planned_case);
  for (std::size_t i = 0; i < record.warnings.size(); ++i) {
    file.put_text("run/warning_" + std::to_string(i), record.warnings[i]);
  }
  std::vector<double> snapshots;
  for (const Snapshot& snapshot : record.snapshots) {
    snapshots.insert(snapshots.end(), {static_cast<double>(snapshot.index), snapshot.time,
                                       static_cast<double>(snapshot.pieces)});
  }
  file.put("run/snapshots", snapshots);
  file.put("run/wall_seconds", {&record.wall_seconds, 1});
}

}  // namespace

void write_checkpoint(const std::filesystem::path& file, const RunRecord& record,
                      const std::function<void(ArchiveWriter&)>& save, Durability durability,
                      const Communicator& ranks) {
  SharedWriter writer(file, ranks);
  writer.write([&](ArrayFile& arrays) { put_record(arrays, record); });
  save(writer);
  writer.commit(durability);
}

}  // namespace rarefy
