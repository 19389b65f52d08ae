#include <fmt/format.h>

#include "base/core/errors.hpp"
#include "io/checkpoint/checkpoint.hpp"
#include "io/checkpoint/hdf5_handle.hpp"

namespace rarefy {

class CheckpointReader::File {
 public:
  explicit File(const std::filesystem::path& file)
      : name_(file.string()),
        file_(H5Fopen(file.c_str(), H5F_ACC_RDONLY, access_without_locks().id())) {
    if (file_.id() < 0) throw InputError(fmt::format("{}: cannot open the checkpoint", name_));
  }

  [[nodiscard]] bool has(const std::string& name) const {
    return H5Lexists(file_.id(), name.c_str(), H5P_DEFAULT) > 0;
  }

  [[nodiscard]] std::vector<double> values(const std::string& name) const {
    std::vector<double> result(length(open(name)));
    read(name, 0, result);
    return result;
  }

  void read(const std::string& name, std::size_t offset, std::span<double> part) const {
    const Hdf5Handle array = open(name);
    require(offset + part.size() <= length(array), name, "is too short");
    if (part.empty()) return;
    const Hdf5Range range(array, offset, part.size());
    require(H5Dread(array.id(), H5T_NATIVE_DOUBLE, range.memory.id(), range.file.id(), H5P_DEFAULT,
                    part.data()) >= 0,
            name, "cannot be read");
  }

  [[nodiscard]] std::string text(const std::string& name) const {
    const Hdf5Handle array = open(name);
    const Hdf5Handle type(H5Dget_type(array.id()));
    std::string result(H5Tget_size(type.id()), '\0');
    require(H5Tget_class(type.id()) == H5T_STRING && length(array) == 1 &&
                H5Dread(array.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, result.data()) >= 0,
            name, "is not text");
    result.pop_back();
    return result;
  }

 private:
  void require(bool holds, const std::string& name, const char* fault) const {
    if (holds) return;
    throw InputError(fmt::format("{}: the checkpoint's {} {}; start again without --resume", name_,
                                 name, fault));
  }

  [[nodiscard]] Hdf5Handle open(const std::string& name) const {
    Hdf5Handle array(H5Dopen2(file_.id(), name.c_str(), H5P_DEFAULT));
    require(array.id() >= 0, name, "is missing");
    return array;
  }

  static std::size_t length(const Hdf5Handle& array) {
    const Hdf5Handle shape(H5Dget_space(array.id()));
    return static_cast<std::size_t>(H5Sget_simple_extent_npoints(shape.id()));
  }

  QuietHdf5 quiet_;
  std::string name_;
  Hdf5Handle file_;
};

CheckpointReader::CheckpointReader(const std::filesystem::path& file)
    : file_(std::make_unique<File>(file)) {}

CheckpointReader::~CheckpointReader() = default;

RunRecord CheckpointReader::record() const {
  RunRecord record;
  record.requested_case = file_->text("run/requested_case");
  record.planned_case = file_->text("run/planned_case");
  for (int i = 0; file_->has(fmt::format("run/warning_{}", i)); ++i) {
    record.warnings.push_back(file_->text(fmt::format("run/warning_{}", i)));
  }
  const std::vector<double> snapshots = file_->values("run/snapshots");
  for (std::size_t i = 0; i + 2 < snapshots.size(); i += 3) {
    record.snapshots.push_back(
        {static_cast<int>(snapshots[i]), snapshots[i + 1], static_cast<int>(snapshots[i + 2])});
  }
  file_->read("run/wall_seconds", 0, {&record.wall_seconds, 1});
  return record;
}

bool CheckpointReader::lacks(const std::string& name) const { return !file_->has("state/" + name); }

std::vector<double> CheckpointReader::get(const std::string& name) {
  return file_->values("state/" + name);
}

void CheckpointReader::get_part(const std::string& name, std::size_t offset,
                                std::span<double> part) {
  file_->read("state/" + name, offset, part);
}

}  // namespace rarefy
