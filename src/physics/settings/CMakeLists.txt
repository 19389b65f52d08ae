rarefy_module(settings USES rarefy_core)
