rarefy_module(common USES rarefy_diagnostics)
