# The CUDA module once more, over a test double of the runtime and cuFFT (see control.hpp). A program finds its
# modules beside itself, so only the programs in this prefix can load this one. None of it is installed.

find_package(CUDAToolkit REQUIRED)
set(prefix "${PROJECT_BINARY_DIR}/cuda-double")

file(GLOB runtime_code CONFIGURE_DEPENDS module/*.cpp)
add_library(cuda_double_runtime OBJECT ${runtime_code})
eccentra_configure(cuda_double_runtime)
target_include_directories(cuda_double_runtime SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
# Fortified, _longjmp() refuses to change stacks.
target_compile_options(cuda_double_runtime PUBLIC -O1 -fcx-limited-range -U_FORTIFY_SOURCE)
set_target_properties(cuda_double_runtime PROPERTIES POSITION_INDEPENDENT_CODE ON)

file(GLOB host_code CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/kernels/device/cuda/*.cpp")
file(GLOB device_code CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/kernels/device/cuda/*.cu")
add_library(cuda_double_module MODULE ${host_code} ${device_code})
eccentra_configure(cuda_double_module)
target_link_libraries(cuda_double_module PRIVATE cuda_double_runtime ${CMAKE_DL_LIBS})
set_target_properties(cuda_double_module PROPERTIES
  OUTPUT_NAME eccentra_cuda PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${prefix}/lib/eccentra")

# Under cuFFT's name, the module is itself what the loader finds when it asks for that library.
find_file(CUFFT_HEADER cufft.h HINTS ${CUDAToolkit_INCLUDE_DIRS} REQUIRED)
file(STRINGS "${CUFFT_HEADER}" cufft_version REGEX "define CUFFT_VER_MAJOR")
string(REGEX MATCH "[0-9]+" cufft_version "${cufft_version}")
target_link_options(cuda_double_module PRIVATE "LINKER:-soname,libcufft.so.${cufft_version},--no-undefined")

# Like nvcc, the compiler fuses multiplications with additions, if this processor can.
set(device_options -include "${CMAKE_CURRENT_SOURCE_DIR}/module/device_code.hpp" -w -O2 -fno-strict-aliasing
    -fno-math-errno -ffp-contract=fast)
include(CheckCXXSourceRuns)
check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"fma\"); }" ECCENTRA_HOST_HAS_FMA)
if(ECCENTRA_HOST_HAS_FMA)
  list(APPEND device_options -mfma)
endif()
set_source_files_properties(${device_code} faults/faulty_kernels.cu PROPERTIES
  LANGUAGE CXX SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "${device_options}")

add_custom_command(OUTPUT "${prefix}/bin/eccentra" DEPENDS eccentra
  COMMAND "${CMAKE_COMMAND}" -E copy "$<TARGET_FILE:eccentra>" "${prefix}/bin/eccentra")
add_custom_target(cuda_double ALL DEPENDS "${prefix}/bin/eccentra" cuda_double_module)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_cuda_double ${sources})
eccentra_configure(test_cuda_double)
target_include_directories(test_cuda_double SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_link_libraries(test_cuda_double PRIVATE eccentra::kernels eccentra_harness)
target_compile_options(test_cuda_double PRIVATE $<$<CONFIG:Release>:-O0>)
set_target_properties(test_cuda_double PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${prefix}/bin")
add_dependencies(test_cuda_double cuda_double_module)
add_test(NAME cuda_double COMMAND test_cuda_double)

add_executable(test_cuda_faults faults/faults_test.cpp faults/faulty_kernels.cu)
eccentra_configure(test_cuda_faults)
target_link_libraries(test_cuda_faults PRIVATE cuda_double_runtime Catch2::Catch2WithMain)
add_test(NAME cuda_faults COMMAND test_cuda_faults)
set_tests_properties(cuda_double cuda_faults PROPERTIES TIMEOUT 1800)
