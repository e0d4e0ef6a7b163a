if(SKBUILD)
  set(need REQUIRED)
else()
  set(need QUIET)
  set(Python_FIND_UNVERSIONED_NAMES FIRST) # the python3 on the PATH, from which the tests' environment is made
endif()
find_package(Python 3.9 ${need} COMPONENTS Interpreter Development.Module)
if(Python_FOUND)
  find_package(pybind11 2.10 ${need} CONFIG)
endif()
if(NOT pybind11_FOUND)
  message(STATUS "Optional Python package: not built")
  return()
endif()
message(STATUS "Optional Python package: built")

set(package "${CMAKE_CURRENT_BINARY_DIR}/eccentra")
file(GLOB sources CONFIGURE_DEPENDS binding/*.cpp)
Python_add_library(eccentra_python MODULE WITH_SOABI ${sources})
eccentra_configure(eccentra_python)
target_link_libraries(eccentra_python PRIVATE eccentra::report pybind11::headers)
target_compile_options(eccentra_python PRIVATE $<$<CONFIG:Release>:-Og>) # it only passes arguments on
add_dependencies(eccentra_python eccentra_modules)
set_target_properties(eccentra_python PROPERTIES
  OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY "${package}" CXX_VISIBILITY_PRESET hidden)

# Links make the build folder's copy importable, laid out as in a wheel.
file(MAKE_DIRECTORY "${package}")
file(GLOB files CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/eccentra" eccentra/*.py* eccentra/py.typed)
foreach(file IN LISTS files)
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/eccentra/${file}" "${package}/${file}" SYMBOLIC)
endforeach()
file(CREATE_LINK "${PROJECT_BINARY_DIR}/lib" "${package}/lib" SYMBOLIC)

# In a wheel the prefix is the package's own folder, so the program and the extension share the modules.
if(SKBUILD)
  install(TARGETS eccentra_python DESTINATION . COMPONENT python)
  install(PROGRAMS launcher.py RENAME eccentra DESTINATION "${SKBUILD_SCRIPTS_DIR}" COMPONENT python)
  if(ECCENTRA_BUNDLED_LICENCES) # scripts/build-wheel gathers them
    install(DIRECTORY "${ECCENTRA_BUNDLED_LICENCES}/" DESTINATION "${SKBUILD_METADATA_DIR}/licenses/bundled"
            COMPONENT python)
  endif()
endif()
