add_executable(read_speed read_speed.cpp)
eccentra_configure(read_speed)
target_link_libraries(read_speed PRIVATE eccentra::records)
