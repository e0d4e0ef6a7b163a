# Settings that every target of the project shares.

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16 CACHE STRING "How many sources are compiled as one file; 0 for all of a target")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON) # an installed copy still finds libraries in a user's own prefix

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "${CCACHE_PROGRAM}")
endif()

function(eccentra_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>"
                                       PRIVATE "${PROJECT_BINARY_DIR}/generated")
  # Without contraction, a value does not depend on what the optimiser chose to fuse.
  set(flags -Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
  if(ECCENTRA_WERROR)
    list(APPEND flags -Werror)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    list(APPEND flags -Wno-restrict) # GCC 12 misjudges std::string concatenation (GCC bug 105329)
  endif()
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_UNITY_BUILD)
    list(APPEND flags -Wno-subobject-linkage) # it takes a source file for a header when another includes it
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
endfunction()

# Makes the library eccentra::<name> from every .cpp file under the current folder, less those whose
# paths match one of the regular expressions after EXCLUDE.
function(eccentra_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" EXCLUDE)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cpp)
  foreach(pattern IN LISTS arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${pattern}")
  endforeach()
  add_library(eccentra_${name} STATIC ${sources})
  add_library(eccentra::${name} ALIAS eccentra_${name})
  eccentra_configure(eccentra_${name})
  set_target_properties(eccentra_${name} PROPERTIES EXPORT_NAME ${name})
  if(ECCENTRA_PYTHON) # With hidden symbols, position-independent code is optimised as a program's is.
    set_target_properties(eccentra_${name} PROPERTIES
      POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  endif()
endfunction()

# Makes an optional module that the program loads when it needs it (see support/module.hpp).
add_custom_target(eccentra_modules)
function(eccentra_module name)
  add_library(eccentra_${name}_module MODULE ${ARGN})
  eccentra_configure(eccentra_${name}_module)
  add_dependencies(eccentra_modules eccentra_${name}_module)
  set_target_properties(eccentra_${name}_module PROPERTIES
    OUTPUT_NAME eccentra_${name} PREFIX "" UNITY_BUILD OFF
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib/eccentra")
  install(TARGETS eccentra_${name}_module DESTINATION lib/eccentra COMPONENT program)
endfunction()
