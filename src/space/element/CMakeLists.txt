rarefy_module(element USES rarefy_mesh rarefy_quadrature)
