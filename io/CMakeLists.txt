set(HDF5_PREFER_PARALLEL OFF)
find_package(HDF5 REQUIRED COMPONENTS C HL)
find_package(nlohmann_json 3.11 REQUIRED GLOBAL)
find_package(tomlplusplus REQUIRED)
find_package(TBB REQUIRED)
pkg_check_modules(blosc REQUIRED IMPORTED_TARGET GLOBAL blosc)

eccentra_library(io EXCLUDE "^cluster/mpi_module")
target_link_libraries(eccentra_io PUBLIC eccentra::engine nlohmann_json::nlohmann_json
                                  PRIVATE hdf5::hdf5_hl hdf5::hdf5 tomlplusplus::tomlplusplus TBB::tbb
                                          PkgConfig::blosc)
eccentra_embed(eccentra_io provisions/provisions.toml)
eccentra_embed(eccentra_io ../scripts/fetch-records)
eccentra_embed_all(eccentra_io examples ../examples/*.toml)

if(ECCENTRA_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI QUIET COMPONENTS CXX)
  if(MPI_FOUND)
    eccentra_module(mpi cluster/mpi_module.cpp)
    target_link_libraries(eccentra_mpi_module PRIVATE MPI::MPI_CXX)
  endif()
endif()
