rarefy_module(dispatch USES rarefy_common
              PRIVATE rarefy_duct rarefy_implicit rarefy_initial rarefy_march rarefy_response rarefy_steady)
