find_package(TBB REQUIRED)
find_package(pugixml REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
pkg_check_modules(mseed REQUIRED IMPORTED_TARGET mseed<3)

eccentra_library(records)
# libarchive is loaded on first use (files/libarchive.cpp), so only its header is needed here.
target_include_directories(eccentra_records SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR} ${LibArchive_INCLUDE_DIRS})
target_link_libraries(eccentra_records PUBLIC eccentra::support
                                       PRIVATE TBB::tbb pugixml::pugixml PkgConfig::mseed ZLIB::ZLIB ${CMAKE_DL_LIBS})
