# All that scripts/demo and scripts/test need, for a machine without root or apt. They make it in build/conda.
# It has no MPI, so that the build takes the cluster's own. conda-forge has neither libmseed nor VkFFT.
name: eccentra
channels:
  - conda-forge
dependencies:
  - gxx=13 # nvcc accepts it from CUDA 12.4 on
  - ccache
  - cmake
  - ninja
  - pkg-config
  - python=3.12
  - pip
  - pybind11
  - gnuplot
  - blosc
  - cli11=2.4 # later ones lay the help out differently, and drop an empty value
  - eigen
  - fast_float
  - fftw=*=nompi*
  - fmt
  - hdf5=*=nompi*
  - libarchive
  - libhwy
  - muparser
  - nlohmann_json
  - pugixml
  - tbb-devel
  - tomlplusplus
  - xxhash
  - zlib
  # For the tests, and for OpenSeesPy when its answers are made again.
  - catch2
  - libblas
  - liblapack
  - procps-ng
  - time
  - zsh
