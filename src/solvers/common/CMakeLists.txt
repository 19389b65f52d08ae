rarefy_module(common USES rarefy_case rarefy_parallel rarefy_result
  PRIVATE rarefy_diagnostics rarefy_steady rarefy_march)
