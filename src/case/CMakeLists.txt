rarefy_module(case USES rarefy_gas)
