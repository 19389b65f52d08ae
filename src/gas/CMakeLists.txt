rarefy_module(gas USES rarefy_core PRIVATE Eigen3::Eigen)
