find_package(CUDAToolkit REQUIRED)

eccentra_module(cuda cuda_module.cpp cufft_plans.cpp kernels.cu inelastic.cu)
target_link_libraries(eccentra_cuda_module PRIVATE CUDA::cudart_static ${CMAKE_DL_LIBS})
target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:-std=c++20;--ftz=true>")
# The PTX is kept for scripts/cuda-resources.
target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:--keep;--keep-dir=${CMAKE_CURRENT_BINARY_DIR}>")
if(CMAKE_CUDA_ARCHITECTURES STREQUAL "75")
  # The same PTX also gives machine code for each later generation that the toolkit knows. Code for x.0 runs
  # on every x.y. A driver compiles the PTX for any other card, unless it is older than the toolkit.
  execute_process(COMMAND "${CMAKE_CUDA_COMPILER}" --list-gpu-code OUTPUT_VARIABLE known COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "sm_[0-9]+" known "${known}")
  list(FILTER known INCLUDE REGEX "^sm_([89]|[1-9][0-9])0$")
  if(NOT CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
    list(REMOVE_ITEM known sm_110) # only in Arm systems on a chip
  endif()
  list(TRANSFORM known PREPEND "-gencode=arch=compute_75,code=")
  target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:${known}>")
endif()
if(ECCENTRA_WERROR)
  target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:--Werror=all-warnings>")
endif()
set_target_properties(eccentra_cuda_module PROPERTIES CUDA_RUNTIME_LIBRARY Static)

# cuFFT is loaded at run time; this lets the loader look in the toolkit too, and in NVIDIA's wheel beside ours.
set(cufft_folders "${CUDAToolkit_LIBRARY_DIR}")
if(SKBUILD)
  list(APPEND cufft_folders "$ORIGIN/../../../nvidia/cufft/lib")
endif()
set_target_properties(eccentra_cuda_module PROPERTIES
  BUILD_RPATH "${CUDAToolkit_LIBRARY_DIR}" INSTALL_RPATH "${cufft_folders}")
