pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET GLOBAL libhwy)

eccentra_library(kernels)
target_link_libraries(eccentra_kernels PUBLIC eccentra::support PRIVATE PkgConfig::fftw PkgConfig::highway)

# Highway compiles this file once for each instruction set. It is optimised in every build, since even the
# tests would crawl otherwise.
set_source_files_properties(cpu/simd_solver.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "-O2;-fno-math-errno")
