#include <algorithm>
#include <array>
#include <cerrno>
#include <exception>
#include <numeric>
#include <optional>

#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/disk_space.hpp"
#include "io/checkpoint/hdf5_handle.hpp"
#include "io/checkpoint/seal.hpp"

namespace rarefy {
namespace {

/// An HDF5 file of one-dimensional arrays, written in a temporary's place.
class ArrayFile {
 public:
  explicit ArrayFile(const std::filesystem::path& file) : atomic_(file) {
    reserve(0);
    const Hdf5Handle creation(H5Pcreate(H5P_FILE_CREATE));
    H5Pset_userblock(creation.id(), seal_bytes);
    file_ = Hdf5Handle(H5Fcreate(atomic_.temporary().c_str(), H5F_ACC_TRUNC, creation.id(),
                                 access_without_locks().id()));
    check(file_.id());
    reserve(0);
  }

  /// Starts an array, which append() fills.
  void begin(const std::string& name, hsize_t count) {
    const Hdf5Handle shape(H5Screate_simple(1, &count, nullptr));
    create(name, H5T_IEEE_F64LE, shape, count * sizeof(double));
    filled_ = 0;
  }

  void append(std::span<const double> values) {
    if (values.empty()) return;
    const Hdf5Range range(array_, filled_, values.size());
    check(H5Dwrite(array_.id(), H5T_NATIVE_DOUBLE, range.memory.id(), range.file.id(), H5P_DEFAULT,
                   values.data()));
    filled_ += values.size();
  }

  void put(const std::string& name, std::span<const double> values) {
    begin(name, values.size());
    append(values);
  }

  void put_text(const std::string& name, const std::string& text) {
    const Hdf5Handle type(H5Tcopy(H5T_C_S1));
    H5Tset_size(type.id(), text.size() + 1);
    H5Tset_cset(type.id(), H5T_CSET_UTF8);
    create(name, type.id(), Hdf5Handle(H5Screate(H5S_SCALAR)), text.size() + 1);
    check(H5Dwrite(array_.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, text.c_str()));
  }

  void commit(Durability durability) {
    array_ = Hdf5Handle();
    check(H5Fclose(file_.release()));
    seal(atomic_);
    if (durability == Durability::on_disk) atomic_.flush_to_disk();
    atomic_.commit();
  }

 private:
  void check(hid_t status) const {
    if (status < 0) atomic_.fail(errno == 0 ? EIO : errno);
  }

  /// Claims disk space ahead of HDF5, which cannot close a file after a write to it has failed.
  void reserve(hsize_t bytes) {
    constexpr hsize_t metadata_bytes = 16384;
    hsize_t used = 0;
    if (file_.id() >= 0) check(H5Fget_filesize(file_.id(), &used));
    const int error = reserve_space(atomic_.descriptor(), used, bytes + metadata_bytes);
    if (error != 0) atomic_.fail(error);
    errno = 0;
  }

  void create(const std::string& name, hid_t type, const Hdf5Handle& shape, hsize_t bytes) {
    reserve(bytes);
    const Hdf5Handle link(H5Pcreate(H5P_LINK_CREATE));
    H5Pset_create_intermediate_group(link.id(), 1);
    const Hdf5Handle creation(H5Pcreate(H5P_DATASET_CREATE));
    H5Pset_fill_time(creation.id(), H5D_FILL_TIME_NEVER);
    array_ = Hdf5Handle(H5Dcreate2(file_.id(), name.c_str(), type, shape.id(), link.id(),
                                   creation.id(), H5P_DEFAULT));
    check(array_.id());
  }

  QuietHdf5 quiet_;
  AtomicFile atomic_;
  Hdf5Handle file_;
  Hdf5Handle array_;
  hsize_t filled_ = 0;
};

/// Brings the ranks' arrays to rank 0. After a failure it still takes all that they send, so that
/// none is left waiting.
class GatheringWriter final : public ArchiveWriter {
 public:
  GatheringWriter(const std::filesystem::path& file, Communicator ranks)
      : ranks_(std::move(ranks)) {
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
    if (ranks_.rank() > 0) return send(part);
    write([&](ArrayFile& file) {
      file.begin("state/" + name, static_cast<hsize_t>(std::reduce(sizes.begin(), sizes.end())));
      file.append(part);
    });
    std::vector<double> piece;
    for (int rank = 1; rank < ranks_.size(); ++rank) {
      const std::array<double, 1> turn{};
      ranks_.post(turn, rank, tag);
      for (auto left = static_cast<std::size_t>(sizes[rank]); left > 0; left -= piece.size()) {
        piece.resize(std::min(left, piece_values));
        ranks_.receive(piece, rank, tag);
        write([&](ArrayFile& file) { file.append(piece); });
      }
      ranks_.finish_sends();
    }
  }

  void rethrow_failure() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static constexpr std::size_t piece_values = std::size_t{1} << 19;
  static constexpr int tag = 32000;  // MPI promises tags up to 32767

  void attempt(const std::function<void()>& work) {
    if (ranks_.rank() > 0 || failure_) return;
    try {
      work();
    } catch (const std::exception&) {
      failure_ = std::current_exception();
    }
  }

  /// Waits for its turn, so that rank 0 never holds more than a piece.
  void send(std::span<const double> part) const {
    std::array<double, 1> turn{};
    ranks_.receive(turn, 0, tag);
    for (std::size_t sent = 0; sent < part.size(); sent += piece_values) {
      ranks_.post(part.subspan(sent, std::min(piece_values, part.size() - sent)), 0, tag);
      ranks_.finish_sends();
    }
  }

  Communicator ranks_;
  std::optional<ArrayFile> file_;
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
  GatheringWriter writer(file, ranks);
  writer.write([&](ArrayFile& arrays) { put_record(arrays, record); });
  save(writer);
  writer.write([&](ArrayFile& arrays) { arrays.commit(durability); });
  writer.rethrow_failure();
}

}  // namespace rarefy
