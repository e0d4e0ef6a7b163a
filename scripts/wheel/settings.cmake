# How the self-contained wheel's build of eccentra differs from the usual one.

set(cache "$ENV{ECCENTRA_WHEEL_CACHE}")
function(setting name value)
  set(${name} "${value}" CACHE STRING "" FORCE)
endfunction()

setting(ECCENTRA_MPI OFF) # a module suits one MPI library only, and each cluster has its own
setting(CMAKE_CUDA_COMPILER "${cache}/tools/bin/nvcc")
setting(CMAKE_CUDA_HOST_COMPILER "${cache}/tools/bin/x86_64-conda-linux-gnu-g++")
setting(CMAKE_PREFIX_PATH "${cache}/tools")
setting(pybind11_DIR "${cache}/tools/share/cmake/pybind11")
setting(HDF5_C_COMPILER_EXECUTABLE "${cache}/libraries/bin/h5cc")
setting(HDF5_USE_STATIC_LIBRARIES ON)

# Every library is linked in and hidden, the C++ library too, so none can clash with that of another package.
setting(CMAKE_CXX_FLAGS "-ffunction-sections -fdata-sections")
set(linking "-static-libstdc++ -L${cache}/libraries/lib -Wl,--gc-sections,--exclude-libs,ALL")
setting(CMAKE_EXE_LINKER_FLAGS "${linking}")
setting(CMAKE_MODULE_LINKER_FLAGS "${linking} -Wl,--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
setting(CMAKE_CXX_STANDARD_LIBRARIES "-l:libzstd.a -l:liblz4.a -l:liblzma.a -l:libbz2.a -l:libz.a -pthread")
