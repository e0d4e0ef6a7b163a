# Read by find_package(eccentra). It gives the target eccentra::eccentra.

if(TARGET eccentra::eccentra)
  return()
endif()

# The libraries are static, so a program links to all that they use.
include(CMakeFindDependencyMacro)
enable_language(C) # FindHDF5 needs it
set(HDF5_PREFER_PARALLEL OFF)
find_dependency(HDF5 COMPONENTS C HL)
foreach(eccentra_dependency Eigen3 fmt Iconv nlohmann_json PkgConfig pugixml TBB Threads tomlplusplus ZLIB)
  find_dependency(${eccentra_dependency})
endforeach()
pkg_check_modules(blosc REQUIRED QUIET IMPORTED_TARGET blosc)
pkg_check_modules(fftw REQUIRED QUIET IMPORTED_TARGET fftw3 fftw3f)
pkg_check_modules(highway REQUIRED QUIET IMPORTED_TARGET libhwy)
pkg_check_modules(muparser REQUIRED QUIET IMPORTED_TARGET muparser)
pkg_check_modules(xxhash REQUIRED QUIET IMPORTED_TARGET libxxhash)

include("${CMAKE_CURRENT_LIST_DIR}/eccentraTargets.cmake")
get_target_property(eccentra_records_links eccentra::records INTERFACE_LINK_LIBRARIES)
if(eccentra_records_links MATCHES "PkgConfig::mseed")
  pkg_check_modules(mseed REQUIRED QUIET IMPORTED_TARGET mseed<3)
endif()

# One line is compiled into each program, to tell it where the CUDA, OpenCL and MPI modules are.
get_filename_component(eccentra_MODULE_DIR "${CMAKE_CURRENT_LIST_DIR}/../../eccentra" ABSOLUTE)
file(CONFIGURE OUTPUT "${CMAKE_CURRENT_BINARY_DIR}/eccentra_modules.cpp" CONTENT [=[
#include "support/module.hpp"
[[maybe_unused]] static const bool eccentra_modules_set =
    (eccentra::set_module_folder(R"path(@eccentra_MODULE_DIR@)path"), true);
]=] @ONLY)

add_library(eccentra::eccentra INTERFACE IMPORTED)
target_link_libraries(eccentra::eccentra INTERFACE eccentra::report)
target_sources(eccentra::eccentra INTERFACE "${CMAKE_CURRENT_BINARY_DIR}/eccentra_modules.cpp")
