rarefy_module(reference USES rarefy_result rarefy_core PRIVATE rarefy_output)
