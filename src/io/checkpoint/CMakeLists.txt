set(HDF5_PREFER_PARALLEL OFF)
find_package(HDF5 1.10.7 REQUIRED COMPONENTS C)
find_package(LibLZMA REQUIRED)

# Debian's shared HDF5 loads libcurl and some 30 more libraries, which costs every start 9 ms. Its
# static one brings only what we call, but cannot be part of a shared library.
set(hdf5 ${HDF5_C_LIBRARIES})
string(REGEX REPLACE "\\.so$" ".a" hdf5_archive "${HDF5_C_LIBRARY_hdf5}")
if(EXISTS "${hdf5_archive}" AND HDF5_C_LIBRARY_hdf5 IN_LIST hdf5)
  set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  list(REMOVE_ITEM hdf5 ${HDF5_C_LIBRARY_hdf5})
  list(PREPEND hdf5 "$<IF:${is_program},${hdf5_archive},${HDF5_C_LIBRARY_hdf5}>")
endif()

rarefy_module(checkpoint USES rarefy_output rarefy_parallel PRIVATE ${hdf5} LibLZMA::LibLZMA)
target_include_directories(rarefy_checkpoint SYSTEM PRIVATE ${HDF5_C_INCLUDE_DIRS})
