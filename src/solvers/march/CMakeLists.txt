rarefy_module(march USES rarefy_mesh rarefy_boundary)
