rarefy_module(start USES rarefy_case rarefy_result)
