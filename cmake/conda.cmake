# The toolchain for the environment of environment.yml, which must be active.

set(CMAKE_C_COMPILER "$ENV{CONDA_PREFIX}/bin/gcc")
set(CMAKE_CXX_COMPILER "$ENV{CONDA_PREFIX}/bin/g++")
list(PREPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")

# These compilers have a C library of their own, with which the system's headers do not mix.
set(CMAKE_IGNORE_PREFIX_PATH / /usr /usr/local)

# Nor can their linker follow the cluster's MPI library to all the system's libraries that it needs.
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,--allow-shlib-undefined)
