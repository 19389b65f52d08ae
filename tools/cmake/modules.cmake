# rarefy_module(NAME [USES targets...] [PRIVATE targets...] [TEST_USES targets...])
#
# The static library rarefy_NAME from the calling folder's sources, and its tests from the folder
# of the same path in tests.
# USES are in its headers, PRIVATE only in its sources, TEST_USES only in its tests.
function(rarefy_module name)
  cmake_parse_arguments(ARG "" "" "USES;PRIVATE;TEST_USES" ${ARGN})
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  if(sources)
    add_library(rarefy_${name} STATIC ${sources})
    target_include_directories(rarefy_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)
    target_link_libraries(rarefy_${name} PUBLIC ${ARG_USES} PRIVATE fmt::fmt ${ARG_PRIVATE})
  else()
    add_library(rarefy_${name} INTERFACE)
    target_include_directories(rarefy_${name} INTERFACE ${PROJECT_SOURCE_DIR}/src)
    target_link_libraries(rarefy_${name} INTERFACE ${ARG_USES})
  endif()
  set_property(GLOBAL PROPERTY RAREFY_NEEDS_rarefy_${name} ${ARG_USES} ${ARG_PRIVATE})
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR}/src ${CMAKE_CURRENT_SOURCE_DIR})
  set_property(GLOBAL PROPERTY RAREFY_FOLDER_rarefy_${name} ${folder})
  if(sources AND NOT folder MATCHES "^(base|physics|solvers)/")
    target_compile_options(rarefy_${name} PRIVATE ${RAREFY_OUTLINED_CHECKS})
  elseif(sources AND (folder MATCHES "^(physics|solvers)/" OR name MATCHES "^(linear|fft)$"))
    target_compile_options(rarefy_${name} PRIVATE ${RAREFY_KERNEL_CHECKS})
  endif()
  set_property(GLOBAL APPEND PROPERTY RAREFY_MODULES rarefy_${name})
  rarefy_tests(${name} USES rarefy_${name} ${ARG_TEST_USES})
endfunction()

# rarefy_tests(NAME USES targets...)
#
# The program test_NAME. A folder of tests with no module of its own calls this
# from its own CMakeLists.txt. In tests, RAREFY_SOURCE_DIR is the root of the checkout.
function(rarefy_tests name)
  cmake_parse_arguments(ARG "" "" "USES" ${ARGN})
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  string(REGEX REPLACE "^src/" "tests/" folder ${folder})
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${folder}/*.cpp)
  if(NOT RAREFY_TESTS OR NOT sources)
    return()
  endif()
  add_executable(test_${name} ${sources})
  target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_compile_definitions(test_${name} PRIVATE RAREFY_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE ${ARG_USES} fmt::fmt GTest::gmock)
  set_property(GLOBAL PROPERTY RAREFY_NEEDS_test_${name} ${ARG_USES})
  set_property(GLOBAL APPEND PROPERTY RAREFY_TEST_PROGRAMS ${name})
  # Tests spend their time in the modules; optimising their own code hard only slows the build.
  # Under the sanitizers even -O1 doubles its time.
  set(level $<IF:$<BOOL:${RAREFY_SANITIZE}>,-O0,-O1>)
  target_compile_options(test_${name} PRIVATE $<$<NOT:$<CONFIG:Debug>>:${level}>
                         ${RAREFY_OUTLINED_CHECKS})

  # CTest runs a folder's quick tests as one, and each test of a suite named Slow* by itself.
  # Instances named Long/* are left to `tools/test --long`.
  set(slow "Slow*:*/Slow*")
  add_test(NAME ${name} COMMAND test_${name} --gtest_filter=-${slow}:Long/* --gtest_brief=1)
  gtest_discover_tests(test_${name} TEST_FILTER ${slow}-Long/* TEST_PREFIX ${name}.
                       NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES LABELS slow)
endfunction()

# rarefy_tests_on_ranks(NAME COUNT FILTER)
#
# Runs the tests of test_NAME that match FILTER on COUNT ranks too, in a build with MPI.
function(rarefy_tests_on_ranks name count filter)
  get_property(launcher GLOBAL PROPERTY RAREFY_MPIEXEC)
  if(launcher)
    add_test(NAME ${name}.${count}_ranks
             COMMAND ${PROJECT_SOURCE_DIR}/tests/support/on-ranks ${launcher} ${count}
                     $<TARGET_FILE:test_${name}> --gtest_filter=${filter} --gtest_brief=1)
  endif()
endfunction()

# Adds each folder that matches a pattern and has a CMakeLists.txt.
function(rarefy_add_folders)
  list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
  list(TRANSFORM ARGN APPEND /CMakeLists.txt)
  file(GLOB lists CONFIGURE_DEPENDS ${ARGN})
  foreach(list ${lists})
    cmake_path(GET list PARENT_PATH folder)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# Sets `result` to the targets and all that they depend on, directly or not.
function(rarefy_needs targets result)
  set(found "")
  set(waiting ${targets})
  while(waiting)
    list(POP_FRONT waiting next)
    if(NOT next IN_LIST found)
      list(APPEND found ${next})
      get_property(needs GLOBAL PROPERTY RAREFY_NEEDS_${next})
      list(APPEND waiting ${needs})
    endif()
  endwhile()
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Once every module is known: tests that reach Kokkos or MPI get the main that holds a Runtime.
function(rarefy_finish_tests)
  add_library(rarefy_test_main OBJECT ${PROJECT_SOURCE_DIR}/tests/support/main.cpp)
  target_link_libraries(rarefy_test_main PUBLIC rarefy_parallel GTest::gtest)
  get_property(names GLOBAL PROPERTY RAREFY_TEST_PROGRAMS)
  foreach(name ${names})
    rarefy_needs(test_${name} needs)
    if(rarefy_parallel IN_LIST needs OR Kokkos::kokkos IN_LIST needs)
      target_link_libraries(test_${name} PRIVATE rarefy_test_main rarefy_program)
    else()
      target_link_libraries(test_${name} PRIVATE GTest::gmock_main)
    endif()
  endforeach()
endfunction()
