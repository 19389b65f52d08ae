rarefy_module(compare USES rarefy_report)
