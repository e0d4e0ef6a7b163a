add_executable(read_speed read_speed.cpp)
eccentra_configure(read_speed)
target_link_libraries(read_speed PRIVATE eccentra::records)

add_executable(fma_peak fma_peak.cpp)
eccentra_configure(fma_peak)
target_link_libraries(fma_peak PRIVATE PkgConfig::highway)

add_executable(bare_run bare_run.cpp)
eccentra_configure(bare_run)
target_link_libraries(bare_run PRIVATE eccentra::io)

set_target_properties(read_speed fma_peak bare_run PROPERTIES UNITY_BUILD OFF)
