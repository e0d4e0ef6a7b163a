# Enables CUDA if its compiler is found and works with this host compiler.

if(ECCENTRA_CUDA)
  include(CheckLanguage)
  check_language(CUDA)
  if(CMAKE_CUDA_COMPILER)
    set(CMAKE_CUDA_ARCHITECTURES 75 CACHE STRING "CUDA architectures")
    enable_language(CUDA)
    if(CMAKE_CUDA_COMPILER_VERSION VERSION_LESS 12)
      message(STATUS "CUDA ${CMAKE_CUDA_COMPILER_VERSION} cannot compile C++20; version 12 or later can")
      set(ECCENTRA_CUDA OFF)
    endif()
  endif()
endif()
