rarefy_module(report USES rarefy_result rarefy_core PRIVATE rarefy_output TEST_USES rarefy_output)
set_property(SOURCE page.cpp PROPERTY COMPILE_DEFINITIONS RAREFY_VERSION="${PROJECT_VERSION}")
