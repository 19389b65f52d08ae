rarefy_module(mesh USES rarefy_settings)
