rarefy_module(api PRIVATE rarefy_case rarefy_collision rarefy_planner rarefy_run)
target_include_directories(rarefy_api PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rarefy_api PRIVATE RAREFY_API_VERSION="${PROJECT_VERSION}")

# rarefy::rarefy is one shared library that exports this folder's functions alone, so its users
# need neither the headers nor the CMake packages of Kokkos, VTK and the rest.
add_library(rarefy_library SHARED $<TARGET_OBJECTS:rarefy_api>)
add_library(rarefy::rarefy ALIAS rarefy_library)
target_link_libraries(rarefy_library PRIVATE rarefy_api)
target_compile_features(rarefy_library INTERFACE cxx_std_20)
target_include_directories(rarefy_library INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}>
                           $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(rarefy_library PROPERTIES
                      OUTPUT_NAME rarefy EXPORT_NAME rarefy VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(NOT APPLE)
  target_link_options(rarefy_library PRIVATE LINKER:--exclude-libs,ALL LINKER:--no-undefined
                      LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  set_property(TARGET rarefy_library APPEND PROPERTY LINK_DEPENDS
               ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()
