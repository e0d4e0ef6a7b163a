find_package(Eigen3 REQUIRED NO_MODULE GLOBAL) # asked for a version, Eigen refuses a later major one
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "Eigen 3.4 or later is needed, but ${Eigen3_DIR} has ${Eigen3_VERSION}")
endif()
find_package(TBB REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET muparser)

eccentra_library(engine)
target_link_libraries(eccentra_engine PUBLIC eccentra::records eccentra::kernels
                                      PRIVATE Eigen3::Eigen TBB::tbb PkgConfig::muparser)
