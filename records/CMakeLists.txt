find_package(TBB REQUIRED)
find_package(pugixml REQUIRED)
find_package(LibArchive REQUIRED)
find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED)
find_path(FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)

eccentra_library(records)
# libarchive is loaded on first use (files/libarchive.cpp), so only its header is needed here.
target_include_directories(eccentra_records SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR} ${LibArchive_INCLUDE_DIRS})
target_link_libraries(eccentra_records PUBLIC eccentra::support
                                       PRIVATE TBB::tbb pugixml::pugixml ZLIB::ZLIB Iconv::Iconv ${CMAKE_DL_LIBS})

set_source_files_properties(formats/miniseed_traces.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(ECCENTRA_MSEED)
  pkg_check_modules(mseed QUIET IMPORTED_TARGET mseed<3)
endif()
if(TARGET PkgConfig::mseed)
  target_link_libraries(eccentra_records PRIVATE PkgConfig::mseed)
  set_source_files_properties(formats/miniseed_traces.cpp PROPERTIES COMPILE_DEFINITIONS ECCENTRA_HAS_LIBMSEED)
  message(STATUS "Optional miniSEED reader: built")
else()
  message(STATUS "Optional miniSEED reader: not built")
endif()
