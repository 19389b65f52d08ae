rarefy_module(gas USES rarefy_core)
