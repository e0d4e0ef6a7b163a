find_package(Catch2 REQUIRED) # 2.13 or 3

set(ECCENTRA_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared" CACHE PATH
    "Reference data from outside the project; tests that need it are skipped without it")

file(GLOB_RECURSE harness_sources CONFIGURE_DEPENDS harness/*.cpp)
add_library(eccentra_harness STATIC ${harness_sources})
eccentra_configure(eccentra_harness)
target_link_libraries(eccentra_harness PUBLIC eccentra::kernels Catch2::Catch2WithMain PRIVATE PkgConfig::highway)
add_dependencies(eccentra_harness eccentra_modules)
target_compile_options(eccentra_harness PRIVATE -O2) # the reference solver takes very many steps
target_compile_options(eccentra_harness PRIVATE $<$<CONFIG:Sanitize>:-fno-sanitize=all>)
target_compile_definitions(eccentra_harness PRIVATE ECCENTRA_SHARED_DIR="${ECCENTRA_SHARED_DIR}")
target_compile_definitions(eccentra_harness PUBLIC ECCENTRA_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")

add_library(freeze MODULE cli/freeze.cpp)
eccentra_configure(freeze)
set_target_properties(freeze PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_executable(push_spring cli/push_spring.cpp)
eccentra_configure(push_spring)
target_link_libraries(push_spring PRIVATE eccentra::kernels)

if(TARGET eccentra_opencl_module)
  find_package(OpenCL REQUIRED)
  add_library(faulty_opencl MODULE cli/faulty_opencl.cpp)
  eccentra_configure(faulty_opencl)
  target_compile_definitions(faulty_opencl PRIVATE CL_TARGET_OPENCL_VERSION=120)
  target_link_libraries(faulty_opencl PRIVATE OpenCL::OpenCL ${CMAKE_DL_LIBS})
  target_link_options(faulty_opencl PRIVATE LINKER:--no-as-needed) # dlsym() is its only use of the driver
  set_target_properties(faulty_opencl PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
endif()

add_custom_target(eccentra_cpp_tests) # what ctest needs, but for the CUDA double

# One program for each source folder. Cases tagged [shared] form a test of their own, so that ctest reports
# them as skipped, not passed, when the reference data is absent.
foreach(folder support records kernels engine io report)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${folder} ${sources})
  eccentra_configure(test_${folder})
  add_dependencies(eccentra_cpp_tests test_${folder})
  target_link_libraries(test_${folder} PRIVATE eccentra::${folder} eccentra_harness)
  target_compile_options(test_${folder} PRIVATE $<$<CONFIG:Release>:-O0>) # builds three times sooner
  add_test(NAME ${folder} COMMAND test_${folder} "~[shared]~[device]")
  if(folder MATCHES "records|engine")
    add_test(NAME ${folder}_shared COMMAND test_${folder} "[shared]")
    set_tests_properties(${folder}_shared PROPERTIES SKIP_RETURN_CODE 77)
  endif()
endforeach()

# The same tests of support/system.hpp, on the fallbacks that Linux does not need.
add_executable(test_posix_only support/system_test.cpp ../support/system.cpp)
eccentra_configure(test_posix_only)
add_dependencies(eccentra_cpp_tests test_posix_only)
target_compile_definitions(test_posix_only PRIVATE ECCENTRA_POSIX_ONLY)
target_link_libraries(test_posix_only PRIVATE eccentra_harness ${CMAKE_DL_LIBS})
add_test(NAME posix_only COMMAND test_posix_only)

target_link_libraries(test_engine PRIVATE Eigen3::Eigen)
target_link_libraries(test_kernels PRIVATE Eigen3::Eigen)

add_test(NAME kernels_device COMMAND test_kernels "[device]")
set_tests_properties(kernels_device PROPERTIES SKIP_RETURN_CODE 77)

# The sanitizers cannot follow the double's fibres from stack to stack.
if(TARGET eccentra_cuda_module AND NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_subdirectory(cuda_double)
else()
  file(REMOVE_RECURSE "${PROJECT_BINARY_DIR}/cuda-double") # from an earlier configuration
endif()

# Under the sanitizers, leaks.supp needs a few calls of the stack within HDF5, which has no frame pointers.
set_tests_properties(io PROPERTIES ENVIRONMENT_MODIFICATION
                     "ASAN_OPTIONS=string_append::fast_unwind_on_malloc=0:malloc_context_size=5")

get_directory_property(all_tests TESTS)
set_tests_properties(${all_tests} PROPERTIES TIMEOUT 1800) # far above any machine's need; it ends a hang
