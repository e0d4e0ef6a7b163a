find_package(TBB REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

eccentra_library(engine)
target_link_libraries(eccentra_engine PUBLIC eccentra::records eccentra::kernels
                                      PRIVATE Eigen3::Eigen TBB::tbb PkgConfig::muparser)
