rarefy_module(plan USES rarefy_gas rarefy_mesh rarefy_settings rarefy_velocity
              TEST_USES rarefy_planner)
