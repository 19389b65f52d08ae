# Writes what `rarefy --version` says of the build. Each library is found by the one module that
# uses it, so its version is read from there, once all modules are known.

find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
  pkg_check_modules(RAREFY_FFTW QUIET fftw3)  # FFTW has no CMake package to ask
endif()

get_directory_property(folders SUBDIRECTORIES)
set(libraries "")
foreach(entry FFTW=RAREFY_FFTW_VERSION VTK=VTK_VERSION HDF5=HDF5_VERSION yaml-cpp=yaml-cpp_VERSION
              Eigen=Eigen3_VERSION fmt=fmt_VERSION CLI11=CLI11_VERSION
              nlohmann-json=nlohmann_json_VERSION)
  string(REGEX MATCH "(.*)=(.*)" entry ${entry})
  foreach(folder ${folders})
    get_directory_property(version DIRECTORY ${folder} DEFINITION ${CMAKE_MATCH_2})
    if(version)
      break()
    endif()
  endforeach()
  string(STRIP "${CMAKE_MATCH_1} ${version}" library)
  list(APPEND libraries ${library})
endforeach()
list(JOIN libraries ", " libraries)

set(processor "any ${CMAKE_SYSTEM_PROCESSOR} processor")
if(RAREFY_ARCH)
  set(processor "-march=${RAREFY_ARCH}")
endif()

file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/src/app/cli/build_facts.hpp CONTENT [[
#pragma once

namespace rarefy::cli {
inline constexpr const char* version_number = "${PROJECT_VERSION}";
inline constexpr const char* library_versions = "${libraries}";
inline constexpr const char* built_with =
    "${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}, for ${processor}";
}  // namespace rarefy::cli
]])
