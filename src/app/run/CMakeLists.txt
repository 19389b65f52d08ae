rarefy_module(run USES rarefy_case rarefy_checkpoint rarefy_common
              PRIVATE rarefy_dispatch rarefy_planner rarefy_report TEST_USES rarefy_planner)
