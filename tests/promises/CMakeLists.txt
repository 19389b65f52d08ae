rarefy_tests(promises USES rarefy_cli rarefy_output)
add_dependencies(test_promises rarefy)
get_property(launcher GLOBAL PROPERTY RAREFY_MPIEXEC)
target_compile_definitions(test_promises PRIVATE RAREFY_PROGRAM="$<TARGET_FILE:rarefy>"
                                                 RAREFY_LAUNCHER="${launcher}")
