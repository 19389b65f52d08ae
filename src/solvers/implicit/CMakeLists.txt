rarefy_module(implicit USES rarefy_common PRIVATE rarefy_initial rarefy_steady
              TEST_USES rarefy_planner)
