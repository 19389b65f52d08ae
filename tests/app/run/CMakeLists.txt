rarefy_tests_on_ranks(run 3 "RunOnRanks.*")

# The kill tests start the program itself.
target_link_libraries(test_run PRIVATE rarefy_cli)
add_dependencies(test_run rarefy)
target_compile_definitions(test_run PRIVATE RAREFY_PROGRAM="$<TARGET_FILE:rarefy>")
