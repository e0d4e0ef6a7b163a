add_executable(read_speed read_speed.cpp)
eccentra_configure(read_speed)
target_link_libraries(read_speed PRIVATE eccentra::records)

add_executable(fma_peak fma_peak.cpp)
eccentra_configure(fma_peak)
target_link_libraries(fma_peak PRIVATE PkgConfig::highway)

add_executable(host_ceiling host_ceiling.cpp)
eccentra_configure(host_ceiling)
target_link_libraries(host_ceiling PRIVATE eccentra::io)

set_target_properties(read_speed fma_peak host_ceiling PROPERTIES UNITY_BUILD OFF)
