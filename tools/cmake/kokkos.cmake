# Finds Kokkos: where the user points, else the one that tools/setup built, else the system's.

if(NOT "$ENV{XDG_CACHE_HOME}" STREQUAL "")
  set(user_cache "$ENV{XDG_CACHE_HOME}")
else()
  set(user_cache "$ENV{HOME}/.cache")
endif()
find_package(Kokkos CONFIG QUIET HINTS "${user_cache}/rarefy/kokkos")
if(NOT Kokkos_FOUND)
  message(FATAL_ERROR "Kokkos was not found. Run ${PROJECT_SOURCE_DIR}/tools/setup, or install "
                      "Kokkos 3.4 or later with OpenMP and pass -DKokkos_ROOT=PREFIX.")
endif()
message(STATUS "Found Kokkos: ${Kokkos_DIR} (${Kokkos_DEVICES})")
if(NOT Kokkos_DEVICES MATCHES "OPENMP|THREAD")
  message(WARNING "This Kokkos has no threaded backend, so rarefy will use one core a rank. "
                  "tools/setup builds one that has.")
endif()
