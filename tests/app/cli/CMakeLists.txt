add_dependencies(test_cli rarefy)
get_property(launcher GLOBAL PROPERTY RAREFY_MPIEXEC)
target_compile_definitions(test_cli PRIVATE RAREFY_PROGRAM="$<TARGET_FILE:rarefy>"
                                            RAREFY_LAUNCHER="${launcher}")
