find_package(PkgConfig REQUIRED)
pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET GLOBAL fftw3 fftw3f)
rarefy_module(fft USES rarefy_core PRIVATE PkgConfig::FFTW)
# Vectors wider than the processor's pass only between inline functions, so their ABI is moot.
target_compile_options(rarefy_fft PRIVATE -Wno-psabi)
