# A program with OpenMP of its own, which links the shared library as a user's would. Each test is
# a process, so that it makes the library's first call.
find_package(OpenMP COMPONENTS CXX)
if(NOT TARGET OpenMP::OpenMP_CXX OR NOT "OPENMP" IN_LIST Kokkos_DEVICES)
  return()
endif()
add_executable(api_host host/host_test.cpp)
target_link_libraries(api_host PRIVATE rarefy::rarefy OpenMP::OpenMP_CXX GTest::gtest_main)
target_compile_options(api_host PRIVATE -O1)
add_dependencies(test_api api_host)
gtest_discover_tests(api_host TEST_PREFIX api. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)  # other tests share the cores

get_property(launcher GLOBAL PROPERTY RAREFY_MPIEXEC)
if(launcher)
  add_test(NAME api.2_ranks
           COMMAND ${PROJECT_SOURCE_DIR}/tests/support/on-ranks ${launcher} 2
                   $<TARGET_FILE:api_host> --gtest_filter=HostOnRanks.* --gtest_brief=1)
endif()
