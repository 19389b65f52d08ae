cmake_minimum_required(VERSION 3.22)
project(rarefy VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Deterministic Boltzmann solver for rarefied gas flows")

set(RAREFY_ARCH native CACHE STRING "The processor to build for (-march); empty for any")
set(RAREFY_MPI AUTO CACHE STRING "Use MPI: ON, OFF, or AUTO (if it is found)")
option(RAREFY_TESTS "Build the tests, if GoogleTest is found" ${PROJECT_IS_TOP_LEVEL})
option(RAREFY_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(RAREFY_PYTHON "Build the Python extension; it needs nanobind" OFF)
option(RAREFY_WERROR "Treat warnings as errors" OFF)
option(RAREFY_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

include(GNUInstallDirs)
include(tools/cmake/flags.cmake)
include(tools/cmake/kokkos.cmake)
include(tools/cmake/modules.cmake)
include(tools/cmake/layers.cmake)

find_package(fmt REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
if(PROJECT_IS_TOP_LEVEL AND CMAKE_COMPILER_IS_GNUCXX AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  target_compile_options(Eigen3::Eigen
                         INTERFACE -include${PROJECT_SOURCE_DIR}/tools/cmake/gcc12_intrinsics.h)
endif()
if(RAREFY_TESTS)
  find_package(GTest)
  if(TARGET GTest::gmock)
    include(GoogleTest)
    enable_testing()
  else()
    message(WARNING "GoogleTest with GoogleMock was not found, so there will be no tests")
    set(RAREFY_TESTS OFF)
  endif()
endif()

# Each folder of src is a module. A folder of tests has a CMakeLists.txt only if it needs more
# than its module gives it.
rarefy_add_folders(src/*/*)
rarefy_check_layers()
if(RAREFY_TESTS)
  list(TRANSFORM RAREFY_WINGS REPLACE "(.+)" "tests/\\1/*" OUTPUT_VARIABLE mirrors)
  rarefy_add_folders(tests/* ${mirrors})
  rarefy_finish_tests()
endif()

if(RAREFY_INSTALL)
  include(tools/cmake/install.cmake)
endif()
