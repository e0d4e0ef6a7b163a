find_package(CUDAToolkit REQUIRED)

eccentra_module(cuda cuda_module.cpp cufft_plans.cpp kernels.cu inelastic.cu)
target_link_libraries(eccentra_cuda_module PRIVATE CUDA::cudart_static ${CMAKE_DL_LIBS})
target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:-std=c++20;--ftz=true>")
# The PTX is kept for scripts/cuda-resources.
target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:--keep;--keep-dir=${CMAKE_CURRENT_BINARY_DIR}>")
if(CMAKE_CUDA_ARCHITECTURES STREQUAL "75")
  # The same PTX also gives machine code for the 8.x and 9.0 cards; the driver compiles it for later ones.
  target_compile_options(eccentra_cuda_module PRIVATE
    "$<$<COMPILE_LANGUAGE:CUDA>:-gencode=arch=compute_75,code=sm_80;-gencode=arch=compute_75,code=sm_90>")
endif()
if(ECCENTRA_WERROR)
  target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:--Werror=all-warnings>")
endif()
set_target_properties(eccentra_cuda_module PROPERTIES CUDA_RUNTIME_LIBRARY Static)

# cuFFT is loaded at run time; this lets the loader look in the toolkit too.
set_target_properties(eccentra_cuda_module PROPERTIES
  BUILD_RPATH "${CUDAToolkit_LIBRARY_DIR}" INSTALL_RPATH "${CUDAToolkit_LIBRARY_DIR}")
