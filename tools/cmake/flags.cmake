# How everything is compiled and linked. Nothing here reaches a project that includes ours.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

# A unity build compiles each folder as one unit, and so reads its heavy headers once.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
elseif(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build" FORCE)
  else()
    add_compile_options(-O3 -DNDEBUG)
  endif()
endif()

# -Wpsabi is about passing wide vectors between objects built for different processors.
add_compile_options(-Wall -Wextra -Wshadow -Wno-psabi)
# Designated initialisers leave out the members whose defaults are meant.
add_compile_options(-Wno-missing-field-initializers)
# In a unity build GCC takes each source for a header, where this warning would be right.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# `omp simd` is a hint, and Clang warns of each loop where it does not take it.
add_compile_options($<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
if(RAREFY_WERROR)
  add_compile_options(-Werror)
endif()

# None of these gives up NaNs or reorders a sum. The last lets position-independent code inline.
add_compile_options(-fopenmp-simd -fno-math-errno -ffp-contract=fast -fno-semantic-interposition)

find_program(RAREFY_CCACHE ccache)
if(RAREFY_CCACHE AND PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  # With paths relative to the checkout, clones of it share their objects.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                  ${RAREFY_CCACHE})
endif()

if(RAREFY_ARCH)
  include(CheckCXXCompilerFlag)
  string(MAKE_C_IDENTIFIER "RAREFY_HAS_MARCH_${RAREFY_ARCH}" has_march)
  check_cxx_compiler_flag(-march=${RAREFY_ARCH} ${has_march})
  if(${has_march})
    add_compile_options(-march=${RAREFY_ARCH})
  else()
    add_compile_options(-mcpu=${RAREFY_ARCH})  # as POWER spells it
  endif()
endif()

if(RAREFY_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
  # For code that holds no kernel: the same checks, as calls, compile in two thirds of the time.
  set(RAREFY_OUTLINED_CHECKS $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  # In the kernels, checks on each pointer double the time to compile Eigen. The accesses through
  # them are still checked, and so is all arithmetic.
  set(RAREFY_KERNEL_CHECKS -fno-sanitize=null,alignment,pointer-overflow,object-size,vptr
                           -fno-sanitize-address-use-after-scope)
endif()

# Each library that is loaded costs start-up time, and VTK names many that we never call.
if(NOT APPLE)
  add_link_options(LINKER:--as-needed)
endif()
