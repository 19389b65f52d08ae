add_test(NAME layers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/break-the-rules ${PROJECT_SOURCE_DIR}
                             ${CMAKE_COMMAND} ${CMAKE_GENERATOR})
