#include "io/checkpoint/array_file.hpp"

#include <cerrno>
#include <utility>

#include "io/checkpoint/disk_space.hpp"

namespace rarefy {

ArrayFile::ArrayFile(const std::filesystem::path& file) : atomic_(file) {
  reserve(0);
  const Hdf5Handle creation(H5Pcreate(H5P_FILE_CREATE));
  H5Pset_userblock(creation.id(), seal_bytes);
  const Hdf5Handle access = access_without_locks();
  // So that no number of a large array straddles two of the blocks that ranks write.
  constexpr hsize_t large_bytes = 1 << 15;
  H5Pset_alignment(access.id(), large_bytes, sizeof(double));
  file_ =
      Hdf5Handle(H5Fcreate(atomic_.temporary().c_str(), H5F_ACC_TRUNC, creation.id(), access.id()));
  check(file_.id());
  reserve(0);
}

void ArrayFile::put(const std::string& name, std::span<const double> values) {
  const hsize_t count = values.size();
  const Hdf5Handle array =
      create(name, H5T_NATIVE_DOUBLE, Hdf5Handle(H5Screate_simple(1, &count, nullptr)),
             values.size_bytes());
  if (count > 0)
    check(H5Dwrite(array.id(), H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

void ArrayFile::put_text(const std::string& name, const std::string& text) {
  const Hdf5Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type.id(), text.size() + 1);
  H5Tset_cset(type.id(), H5T_CSET_UTF8);
  const Hdf5Handle array =
      create(name, type.id(), Hdf5Handle(H5Screate(H5S_SCALAR)), text.size() + 1);
  check(H5Dwrite(array.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, text.c_str()));
}

std::uint64_t ArrayFile::make_room(const std::string& name, hsize_t count) {
  const Hdf5Handle array =
      create(name, H5T_NATIVE_DOUBLE, Hdf5Handle(H5Screate_simple(1, &count, nullptr)),
             count * sizeof(double));
  if (count == 0) return seal_bytes;
  const haddr_t start = H5Dget_offset(array.id());
  if (start == HADDR_UNDEF) atomic_.fail(EIO);
  return start;
}

void ArrayFile::commit(std::vector<Stretch> known, Durability durability) {
  check(H5Fclose(file_.release()));
  seal(atomic_, std::move(known));
  if (durability == Durability::on_disk) atomic_.flush_to_disk();
  atomic_.commit();
}

void ArrayFile::check(hid_t status) const {
  if (status < 0) atomic_.fail(errno == 0 ? EIO : errno);
}

/// Claims disk space ahead of HDF5, which cannot close a file after a write to it has failed.
void ArrayFile::reserve(hsize_t bytes) {
  constexpr hsize_t metadata_bytes = 16384;
  hsize_t used = 0;
  if (file_.id() >= 0) check(H5Fget_filesize(file_.id(), &used));
  const int error = reserve_space(atomic_.descriptor(), used, bytes + metadata_bytes);
  if (error != 0) atomic_.fail(error);
  errno = 0;
}

Hdf5Handle ArrayFile::create(const std::string& name, hid_t type, const Hdf5Handle& shape,
                             hsize_t bytes) {
  reserve(bytes);
  const Hdf5Handle link(H5Pcreate(H5P_LINK_CREATE));
  H5Pset_create_intermediate_group(link.id(), 1);
  const Hdf5Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_fill_time(creation.id(), H5D_FILL_TIME_NEVER);
  H5Pset_alloc_time(creation.id(), H5D_ALLOC_TIME_EARLY);
  Hdf5Handle array(H5Dcreate2(file_.id(), name.c_str(), type, shape.id(), link.id(), creation.id(),
                              H5P_DEFAULT));
  check(array.id());
  return array;
}

}  // namespace rarefy
