find_package(fmt REQUIRED GLOBAL)
find_package(Threads REQUIRED GLOBAL)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)

eccentra_library(support)
target_link_libraries(eccentra_support PUBLIC fmt::fmt Threads::Threads PRIVATE PkgConfig::xxhash ${CMAKE_DL_LIBS})
target_compile_definitions(eccentra_support PRIVATE ECCENTRA_VERSION="${PROJECT_VERSION}")

set_source_files_properties(system.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(ECCENTRA_POSIX_ONLY)
  set_source_files_properties(system.cpp PROPERTIES COMPILE_DEFINITIONS ECCENTRA_POSIX_ONLY)
endif()
