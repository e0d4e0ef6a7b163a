eccentra_module(opencl opencl_module.cpp program.cpp vkfft_plans.cpp)
target_link_libraries(eccentra_opencl_module PRIVATE OpenCL::OpenCL)
target_include_directories(eccentra_opencl_module SYSTEM PRIVATE "${VKFFT_INCLUDE_DIR}")
target_compile_definitions(eccentra_opencl_module PRIVATE CL_TARGET_OPENCL_VERSION=120)

# VkFFT only writes kernel text, and optimising its one great header takes minutes.
set_source_files_properties(vkfft_plans.cpp PROPERTIES COMPILE_OPTIONS "-O0;-Wno-format-overflow")

file(GLOB sources CONFIGURE_DEPENDS ../source/* ../../inelastic/source/*.h ../../inelastic/source/rules/*.h)
foreach(source IN LISTS sources)
  eccentra_embed(eccentra_opencl_module "${source}")
endforeach()
