rarefy_module(diagnostics USES rarefy_boundary rarefy_collision rarefy_partition rarefy_plan
              rarefy_result)
