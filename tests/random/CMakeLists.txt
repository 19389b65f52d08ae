rarefy_tests(random USES rarefy_run rarefy_control rarefy_planner)

# The program that tools/random-cases runs for each seed.
add_executable(random_check check/main.cpp random_case.cpp)
target_include_directories(random_check PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(random_check PRIVATE rarefy_run rarefy_control rarefy_planner rarefy_program
                                           fmt::fmt)
target_compile_options(random_check PRIVATE -O1)
