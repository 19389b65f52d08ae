rarefy_module(parallel USES rarefy_core Kokkos::kokkos)

# The C interface alone, so that no MPI's C++ bindings are needed.
if(NOT RAREFY_MPI STREQUAL "OFF")
  find_package(MPI COMPONENTS C)
endif()
if(MPI_C_FOUND)
  target_link_libraries(rarefy_parallel PRIVATE MPI::MPI_C)
  target_compile_definitions(rarefy_parallel PRIVATE RAREFY_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  set_property(GLOBAL PROPERTY RAREFY_MPIEXEC ${MPIEXEC_EXECUTABLE})
elseif(RAREFY_MPI STREQUAL "ON")
  message(FATAL_ERROR "RAREFY_MPI is ON, but no MPI was found")
endif()

# For our own programs, never for the library: see program/short_spins.cpp.
add_library(rarefy_program INTERFACE)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND "OPENMP" IN_LIST Kokkos_DEVICES)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libgomp.a
                  OUTPUT_VARIABLE static_openmp OUTPUT_STRIP_TRAILING_WHITESPACE)
  if(IS_ABSOLUTE "${static_openmp}")
    add_library(rarefy_short_spins OBJECT program/short_spins.cpp)
    target_link_libraries(rarefy_program INTERFACE $<TARGET_OBJECTS:rarefy_short_spins>)
    add_dependencies(rarefy_program rarefy_short_spins)  # Makefiles do not infer it
    # As an option it comes before every library, so the linker is told to take it whole.
    target_link_options(rarefy_program INTERFACE
                        "LINKER:--whole-archive,${static_openmp},--no-whole-archive")
  endif()
endif()
