rarefy_module(boundary USES rarefy_case rarefy_velocity)
