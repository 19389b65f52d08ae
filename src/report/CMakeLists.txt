rarefy_module(report USES rarefy_result)
