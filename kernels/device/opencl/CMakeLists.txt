eccentra_module(opencl opencl_module.cpp program.cpp vkfft_plans.cpp)
target_link_libraries(eccentra_opencl_module PRIVATE OpenCL::OpenCL)
target_include_directories(eccentra_opencl_module SYSTEM PRIVATE "${VKFFT_INCLUDE_DIR}")
target_compile_definitions(eccentra_opencl_module PRIVATE CL_TARGET_OPENCL_VERSION=120)

# VkFFT only writes kernel text, and optimising its one great header takes minutes.
set_source_files_properties(vkfft_plans.cpp PROPERTIES COMPILE_OPTIONS "-O0;-Wno-format-overflow")

# A driver has no files to include, so each include is replaced by its text.
function(eccentra_flatten result file)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  file(READ "${file}" text)
  while(text MATCHES "#include \"([^\"]+)\"")
    set(name "${CMAKE_MATCH_1}")
    if(name MATCHES "^kernels/")
      eccentra_flatten(part "${PROJECT_SOURCE_DIR}/${name}")
    else()
      eccentra_flatten(part "${PROJECT_BINARY_DIR}/generated/${name}")
    endif()
    string(REPLACE "#include \"${name}\"" "${part}" text "${text}")
  endwhile()
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

foreach(name layout.h prelude.cl elastic_kernels.cl inelastic.cl tower.cl)
  eccentra_flatten(text "${PROJECT_SOURCE_DIR}/kernels/device/source/${name}")
  file(CONFIGURE OUTPUT "${name}" CONTENT "@text@" @ONLY)
  eccentra_embed(eccentra_opencl_module "${CMAKE_CURRENT_BINARY_DIR}/${name}")
endforeach()
