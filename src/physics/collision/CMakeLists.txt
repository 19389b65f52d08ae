rarefy_module(collision USES rarefy_fft rarefy_gas rarefy_parallel rarefy_settings rarefy_velocity
              PRIVATE rarefy_quadrature Eigen3::Eigen)
