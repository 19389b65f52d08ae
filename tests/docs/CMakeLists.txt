# Each page that shows the command is a test: its commands must succeed, in order, from nothing.
get_property(launcher GLOBAL PROPERTY RAREFY_MPIEXEC)
file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
foreach(page ${pages})
  file(READ ${page} text)
  if(text MATCHES "```sh\n([^`]*\n)?rarefy ")
    cmake_path(GET page STEM name)
    add_test(NAME docs.${name}
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run-page ${page} $<TARGET_FILE:rarefy> ${launcher})
    set_tests_properties(docs.${name} PROPERTIES LABELS slow)
  endif()
endforeach()
