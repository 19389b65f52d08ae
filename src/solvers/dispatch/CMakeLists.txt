rarefy_module(dispatch USES rarefy_common PRIVATE rarefy_march rarefy_steady)
