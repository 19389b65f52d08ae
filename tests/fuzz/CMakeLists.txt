rarefy_tests(fuzz USES rarefy_case rarefy_reference rarefy_output)

# Only tools/fuzz links the entry point. It is listed here so that lint reads it too.
add_library(rarefy_fuzz_entry OBJECT EXCLUDE_FROM_ALL libfuzzer/entry.cpp)
target_include_directories(rarefy_fuzz_entry PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(rarefy_fuzz_entry PRIVATE rarefy_case rarefy_reference)
