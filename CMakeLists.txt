cmake_minimum_required(VERSION 3.25)
project(eccentra VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Earthquake time-history campaigns on torsionally coupled buildings")

option(ECCENTRA_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ECCENTRA_FUZZ "Build the fuzzer; scripts/fuzz sets this" OFF)
option(ECCENTRA_WERROR "Treat compiler warnings as errors" OFF)

option(ECCENTRA_CUDA "Build the CUDA back end if the toolkit is found" ON)
option(ECCENTRA_OPENCL "Build the OpenCL back end if OpenCL and VkFFT are found" ON)
option(ECCENTRA_MPI "Build support for mpirun if MPI is found" ON)
option(ECCENTRA_MSEED "Read miniSEED if libmseed 2 is found" ON)
option(ECCENTRA_PYTHON "Build the Python package if Python's headers and pybind11 are found" OFF)

include(cmake/Cuda.cmake)
include(cmake/Targets.cmake)
include(cmake/Embed.cmake)
find_package(PkgConfig REQUIRED)

# In the order of their dependencies: a folder links only to folders above it.
add_subdirectory(support)
add_subdirectory(records)
add_subdirectory(kernels)
add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(report)
add_subdirectory(cli)
if(ECCENTRA_PYTHON)
  add_subdirectory(python)
endif()
include(cmake/Install.cmake)

foreach(module cuda opencl mpi)
  if(TARGET eccentra_${module}_module)
    message(STATUS "Optional ${module} module: built")
  else()
    file(REMOVE "${PROJECT_BINARY_DIR}/lib/eccentra/eccentra_${module}.so") # from an earlier configuration
    message(STATUS "Optional ${module} module: not built")
  endif()
endforeach()

if(ECCENTRA_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
if(ECCENTRA_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
