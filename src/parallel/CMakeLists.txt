rarefy_module(parallel USES rarefy_core Kokkos::kokkos)
