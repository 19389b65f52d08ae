# These deliver the build at hand. tools/check-install has the checks that need other builds.
if(NOT RAREFY_INSTALL)
  return()
endif()

set(ways prefix)
find_program(RAREFY_SHLIBDEPS dpkg-shlibdeps)
if(RAREFY_SHLIBDEPS)
  list(APPEND ways package)
endif()
foreach(way ${ways})
  add_test(NAME install.${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/deliver ${way} ${PROJECT_BINARY_DIR})
  set_tests_properties(install.${way} PROPERTIES LABELS slow RESOURCE_LOCK build_folder)
endforeach()

# Built here too, so that warnings and clang-tidy reach them.
foreach(program main catcher every_function)
  add_library(consumer_${program} OBJECT consumer/${program}.cpp)
  target_link_libraries(consumer_${program} PRIVATE rarefy::rarefy)
endforeach()
