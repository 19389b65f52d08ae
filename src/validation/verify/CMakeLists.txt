rarefy_module(verify USES rarefy_case PRIVATE rarefy_collision rarefy_output rarefy_run
              TEST_USES rarefy_output)
