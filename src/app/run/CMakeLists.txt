rarefy_module(run USES rarefy_case rarefy_parallel rarefy_result
              PRIVATE rarefy_checkpoint rarefy_output rarefy_planner rarefy_report rarefy_common
              TEST_USES rarefy_checkpoint)
