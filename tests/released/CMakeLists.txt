# Programs written for earlier releases. scripts/check-headers builds them against the installed package, and runs
# each with a scratch folder as its argument.

find_package(eccentra 0.2 REQUIRED)
file(GLOB sources *_client.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM client)
  add_executable(${client} "${source}")
  target_link_libraries(${client} PRIVATE eccentra::eccentra)
endforeach()
