rarefy_module(result USES rarefy_core)
