# Compiles for glibc 2.28, and finds no library outside ECCENTRA_WHEEL_CACHE, which scripts/build-wheel sets.

set(cache "$ENV{ECCENTRA_WHEEL_CACHE}")
set(CMAKE_C_COMPILER "${cache}/tools/bin/x86_64-conda-linux-gnu-gcc")
set(CMAKE_CXX_COMPILER "${cache}/tools/bin/x86_64-conda-linux-gnu-g++")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

set(CMAKE_FIND_ROOT_PATH "${cache}")
list(PREPEND CMAKE_PREFIX_PATH "${cache}/libraries")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind INCLUDE LIBRARY PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
