# For tools/setup: writes the folder of an installed Kokkos to found.txt, if it has threads and
# needs no GPU compiler.
cmake_minimum_required(VERSION 3.22)
project(find_kokkos LANGUAGES CXX)

find_package(Kokkos CONFIG QUIET)
if(Kokkos_FOUND AND Kokkos_VERSION VERSION_GREATER_EQUAL 3.4
   AND Kokkos_DEVICES MATCHES "OPENMP|THREAD"
   AND NOT Kokkos_DEVICES MATCHES "CUDA|HIP|SYCL|OPENMPTARGET|OPENACC")
  file(WRITE ${PROJECT_BINARY_DIR}/found.txt "${Kokkos_DIR}")
endif()
