rarefy_module(solver USES rarefy_case rarefy_parallel rarefy_result
  PRIVATE rarefy_domain rarefy_sweep rarefy_transport)
