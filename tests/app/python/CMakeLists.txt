# pytest, on the package in the build folder and beside the command of the same build.
get_property(python GLOBAL PROPERTY RAREFY_PYTHON_EXECUTABLE)
if(NOT python)
  return()
endif()
get_property(launcher GLOBAL PROPERTY RAREFY_MPIEXEC)
add_custom_target(test_python DEPENDS rarefy rarefy_extension)

set(environment PYTHONPATH=${PROJECT_BINARY_DIR}/python RAREFY_COMMAND=$<TARGET_FILE:rarefy>
                RAREFY_LAUNCHER=${launcher} MPLBACKEND=agg)
add_test(NAME python COMMAND ${python} -m pytest -q -m "not slow"
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
add_test(NAME python.slow COMMAND ${python} -m pytest -q -m slow
         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
set_tests_properties(python python.slow PROPERTIES ENVIRONMENT "${environment}")
set_tests_properties(python.slow PROPERTIES LABELS slow)
