find_package(CUDAToolkit REQUIRED)

eccentra_module(cuda cuda_module.cpp cufft_plans.cpp kernels.cu)
target_link_libraries(eccentra_cuda_module PRIVATE CUDA::cudart_static ${CMAKE_DL_LIBS})
target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:-std=c++20;--ftz=true;--threads=2>")
if(ECCENTRA_WERROR)
  target_compile_options(eccentra_cuda_module PRIVATE "$<$<COMPILE_LANGUAGE:CUDA>:--Werror=all-warnings>")
endif()
set_target_properties(eccentra_cuda_module PROPERTIES CUDA_RUNTIME_LIBRARY Static)

# cuFFT is loaded at run time; this lets the loader look in the toolkit too.
set_target_properties(eccentra_cuda_module PROPERTIES BUILD_RPATH "${CUDAToolkit_LIBRARY_DIR}")
