rarefy_module(collision USES rarefy_velocity rarefy_fft rarefy_case rarefy_parallel
  PRIVATE Eigen3::Eigen)
