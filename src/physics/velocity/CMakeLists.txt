rarefy_module(velocity USES rarefy_core PRIVATE Eigen3::Eigen)
target_compile_definitions(rarefy_velocity PRIVATE EIGEN_DONT_PARALLELIZE)
