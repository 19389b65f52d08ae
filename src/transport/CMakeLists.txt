rarefy_module(transport USES rarefy_mesh rarefy_boundary)
