rarefy_module(plan USES rarefy_case rarefy_velocity
  PRIVATE rarefy_collision rarefy_mesh rarefy_transport)
