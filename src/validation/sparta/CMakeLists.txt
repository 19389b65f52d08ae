rarefy_module(sparta USES rarefy_case PRIVATE rarefy_output TEST_USES rarefy_output)
