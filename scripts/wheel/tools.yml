# What scripts/build-wheel takes from conda: the compilers, and the libraries that need no compiling.
channels:
  - conda-forge
dependencies:
  - sysroot_linux-64=2.28 # the oldest C library on which the wheel runs
  - gxx_impl_linux-64=12
  - cuda-version=12.9 # CUDA 12 runs on older drivers than 13; the extra "cuda" of pyproject.toml must agree
  - cuda-nvcc-impl
  - cuda-cudart-static
  - libcufft-dev
  - cli11=2.4 # as in environment.yml
  - eigen=3.4
  - fast_float
  - nlohmann_json
  - ocl-icd
  - opencl-headers
  - pybind11
  - tomlplusplus
  - python=3.12
  - auditwheel
  - patchelf
  - wheel
