rarefy_module(march USES rarefy_common PRIVATE rarefy_force rarefy_initial)
