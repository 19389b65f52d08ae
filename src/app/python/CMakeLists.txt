# The package `rarefy`: its Python in rarefy/, and the module rarefy._core in extension/.
rarefy_module(python USES rarefy_api rarefy_cli rarefy_compare rarefy_planner rarefy_study)
if(NOT RAREFY_PYTHON)
  return()
endif()

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)
set_property(GLOBAL PROPERTY RAREFY_PYTHON_EXECUTABLE ${Python_EXECUTABLE})

file(GLOB sources CONFIGURE_DEPENDS extension/*.cpp)
nanobind_add_module(rarefy_extension NB_SUPPRESS_WARNINGS NB_DOMAIN rarefy ${sources})
# The command's libraries come first, so that both take the same copy of each inline function.
target_link_libraries(rarefy_extension PRIVATE rarefy_cli rarefy_python fmt::fmt)
if(NOT APPLE)
  target_link_options(rarefy_extension PRIVATE LINKER:--exclude-libs,ALL)
endif()
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(nanobind-static PRIVATE -w)

# With python/ of the build folder on its path, Python imports the checkout's package.
set(package ${PROJECT_BINARY_DIR}/python/rarefy)
set_target_properties(rarefy_extension PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package}
                      INSTALL_RPATH_USE_LINK_PATH ON)
file(GLOB files CONFIGURE_DEPENDS rarefy/*.py rarefy/*.pyi rarefy/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(file ${files} ${PROJECT_SOURCE_DIR}/cases)
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()

if(SKBUILD)
  install(TARGETS rarefy_extension LIBRARY DESTINATION rarefy)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/cases DESTINATION rarefy)
endif()
