cmake_minimum_required(VERSION 3.25)
project(eccentra VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Earthquake time-history campaigns on torsionally coupled buildings")

option(ECCENTRA_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(ECCENTRA_WERROR "Treat compiler warnings as errors" OFF)

include(cmake/Targets.cmake)
include(cmake/Embed.cmake)
find_package(PkgConfig REQUIRED)

# In the order of their dependencies: a folder links only to folders above it.
add_subdirectory(support)
add_subdirectory(records)
add_subdirectory(kernels)
add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(cli)

if(ECCENTRA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
