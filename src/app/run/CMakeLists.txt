rarefy_module(run USES rarefy_case rarefy_checkpoint rarefy_control rarefy_report
              PRIVATE rarefy_dispatch rarefy_planner rarefy_reference rarefy_start
              TEST_USES rarefy_planner)
