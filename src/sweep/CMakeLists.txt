rarefy_module(sweep USES rarefy_domain PRIVATE Eigen3::Eigen)
target_compile_definitions(rarefy_sweep PRIVATE EIGEN_DONT_PARALLELIZE)
