cmake_minimum_required(VERSION 3.25)
project(envelope LANGUAGES CXX)

find_package(eccentra 0.1 REQUIRED)

add_executable(envelope envelope.cpp)
target_link_libraries(envelope PRIVATE eccentra::eccentra)
