rarefy_module(compare USES rarefy_reference rarefy_case PRIVATE rarefy_report rarefy_output
              TEST_USES rarefy_output)
