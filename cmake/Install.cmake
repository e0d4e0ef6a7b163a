# What `cmake --install` and CPack put in place. The component "program" is all that the command needs,
# "manual" the docs and shell completion, and "development" the C++ API. The program looks for its modules in
# ../lib/eccentra, so the names of the folders are fixed and a prefix can be moved.

install(TARGETS eccentra DESTINATION bin COMPONENT program)

install(FILES cli/completion/eccentra.bash RENAME eccentra DESTINATION share/bash-completion/completions
        COMPONENT manual)
install(FILES cli/completion/eccentra.zsh RENAME _eccentra DESTINATION share/zsh/vendor-completions
        COMPONENT manual)
install(DIRECTORY docs examples DESTINATION share/doc/eccentra USE_SOURCE_PERMISSIONS COMPONENT manual)
install(FILES README.md OPTIONAL DESTINATION share/doc/eccentra COMPONENT manual)
install(FILES CITATION.cff DESTINATION share/doc/eccentra COMPONENT manual)
install(FILES LICENSE RENAME copyright DESTINATION share/doc/eccentra COMPONENT manual)

foreach(folder support records kernels engine io report)
  install(TARGETS eccentra_${folder} EXPORT eccentra DESTINATION lib COMPONENT development
          INCLUDES DESTINATION include/eccentra)
endforeach()
include(cmake/Headers.cmake)
install(EXPORT eccentra NAMESPACE eccentra:: FILE eccentraTargets.cmake DESTINATION lib/cmake/eccentra
        COMPONENT development)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(eccentraConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/eccentraConfig.cmake "${PROJECT_BINARY_DIR}/eccentraConfigVersion.cmake"
        DESTINATION lib/cmake/eccentra COMPONENT development)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}")
  set(CPACK_PACKAGE_CONTACT "The eccentra developers" CACHE STRING "The .deb's maintainer")
  set(CPACK_PACKAGE_DESCRIPTION "Runs grids of buildings under suites of ground motions, fits design curves to
the peaks, and checks formulas for the design eccentricity against them.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_COMPONENTS_ALL program manual)
  set(CPACK_COMPONENTS_GROUPING ALL_COMPONENTS_IN_ONE)
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # These are started or loaded on first use, so dpkg-shlibdeps cannot see them.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, fonts-dejavu-core, libarchive13")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS python3-pip)
  include(CPack)
endif()
