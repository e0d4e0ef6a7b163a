find_package(Eigen3 REQUIRED NO_MODULE GLOBAL) # asked for a version, Eigen refuses a later major one
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
find_package(TBB REQUIRED)
pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET GLOBAL libhwy)

eccentra_library(kernels EXCLUDE "^device/(cuda|opencl)/")
target_link_libraries(eccentra_kernels PUBLIC eccentra::support
                                       PRIVATE Eigen3::Eigen PkgConfig::fftw PkgConfig::highway TBB::tbb)

# Every file of a hysteresis rule.
file(GLOB rules CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/inelastic/source/rules" inelastic/source/rules/*.h)
foreach(rule IN LISTS rules)
  string(APPEND rule_sources "#include \"kernels/inelastic/source/rules/${rule}\"\n")
endforeach()
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/hysteresis_rules.h" CONTENT "${rule_sources}")

# Highway compiles these files once for each instruction set. They are optimised in every build, since even the
# tests would crawl otherwise.
set(simd_sources elastic/simd/simd_solver.cpp elastic/bank/simd_bank.cpp inelastic/simd_stepper.cpp)
set_source_files_properties(${simd_sources} PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS "-O2;-fno-math-errno")

# They keep vectors in structs, which rules out targets whose vectors have no fixed size.
set_property(SOURCE ${simd_sources} APPEND PROPERTY COMPILE_DEFINITIONS
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# Every 64-bit Arm processor has NEON, so there is nothing to choose. Highway's attributes would also ask for AES,
# and GCC leaves them off a struct's implicit constructor, which then cannot inline that of a vector.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set_property(SOURCE ${simd_sources} APPEND PROPERTY COMPILE_DEFINITIONS HWY_COMPILE_ONLY_STATIC
               HWY_HAVE_RUNTIME_DISPATCH=0 TOOLCHAIN_MISS_SYS_AUXV_H) # Highway 1.0 heeds only the last
endif()

# The yielding kernels see a row of numbers as structs.
set_source_files_properties(inelastic/pushed_spring.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_property(SOURCE inelastic/pushed_spring.cpp inelastic/simd_stepper.cpp APPEND PROPERTY COMPILE_OPTIONS -fno-strict-aliasing)

# The bank's vectors of four doubles pass only between inlined functions.
set_property(SOURCE elastic/bank/simd_bank.cpp APPEND PROPERTY COMPILE_OPTIONS -Wno-psabi)

# GCC copies a struct of vectors 16 bytes at a time, and the next whole load must then wait for the pieces.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-mmove-max=512 ECCENTRA_HAS_WIDE_MOVES)
if(ECCENTRA_HAS_WIDE_MOVES)
  set_property(SOURCE inelastic/simd_stepper.cpp APPEND PROPERTY COMPILE_OPTIONS -mmove-max=512
               $<$<VERSION_LESS:${CMAKE_CXX_COMPILER_VERSION},16>:-mstore-max=512>) # GCC 16 has only the first
endif()

if(CMAKE_BUILD_TYPE STREQUAL "Sanitize") # instrumented, each instruction set takes minutes to compile
  set_property(SOURCE ${simd_sources} APPEND PROPERTY
    COMPILE_OPTIONS "-march=native;-DHWY_COMPILE_ONLY_STATIC")
  # These checks would keep every temporary vector of the inlined step in memory, and GCC then takes very long.
  set_property(SOURCE inelastic/simd_stepper.cpp APPEND PROPERTY COMPILE_OPTIONS
    -fno-sanitize-address-use-after-scope "-fno-sanitize=null,alignment,object-size,pointer-overflow")
elseif(ECCENTRA_FUZZ) # the fuzzer links to them, but never runs them
  set_property(SOURCE ${simd_sources} APPEND PROPERTY
    COMPILE_OPTIONS "-O0;-fno-sanitize=all;-DHWY_COMPILE_ONLY_STATIC")
endif()

if(ECCENTRA_OPENCL)
  find_package(OpenCL QUIET)
  find_path(VKFFT_INCLUDE_DIR vkFFT.h)
  if(OpenCL_FOUND AND VKFFT_INCLUDE_DIR)
    add_subdirectory(device/opencl)
  endif()
endif()
if(ECCENTRA_CUDA AND CMAKE_CUDA_COMPILER)
  add_subdirectory(device/cuda)
endif()
