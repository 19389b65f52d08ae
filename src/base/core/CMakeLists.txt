rarefy_module(core)
