rarefy_module(planner USES rarefy_case rarefy_velocity
  PRIVATE rarefy_collision rarefy_mesh rarefy_march)
