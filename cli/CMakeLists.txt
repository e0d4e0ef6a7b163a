find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(eccentra ${sources})
eccentra_configure(eccentra)
target_link_libraries(eccentra PRIVATE eccentra::io CLI11::CLI11)
add_dependencies(eccentra eccentra_modules)
set_source_files_properties(command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
