add_executable(read_speed read_speed.cpp)
eccentra_configure(read_speed)
target_link_libraries(read_speed PRIVATE eccentra::records)

add_executable(fma_peak fma_peak.cpp)
eccentra_configure(fma_peak)
target_link_libraries(fma_peak PRIVATE PkgConfig::highway)

foreach(probe host_ceiling leader_share launch_fill)
  add_executable(${probe} ${probe}.cpp)
  eccentra_configure(${probe})
  target_link_libraries(${probe} PRIVATE eccentra::io)
endforeach()
# There it finds the test double of CUDA.
set_target_properties(launch_fill PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/cuda-double/bin")

set_target_properties(read_speed fma_peak host_ceiling leader_share launch_fill PROPERTIES UNITY_BUILD OFF)
