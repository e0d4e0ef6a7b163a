# Built by scripts/fuzz. It takes the campaign parser's own sources, not all of io/, so that the kernels need
# not be compiled with the sanitizers.
find_package(tomlplusplus REQUIRED)
file(GLOB parser_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/io/campaign/*.cpp
     ${PROJECT_SOURCE_DIR}/engine/models/*.cpp)
add_executable(fuzz_inputs fuzz_inputs.cpp ${parser_sources} ${PROJECT_SOURCE_DIR}/kernels/settings.cpp)
eccentra_configure(fuzz_inputs)
set_target_properties(fuzz_inputs PROPERTIES UNITY_BUILD OFF)
target_link_libraries(fuzz_inputs PRIVATE eccentra::records Eigen3::Eigen tomlplusplus::tomlplusplus)
target_link_options(fuzz_inputs PRIVATE -fsanitize=fuzzer)
