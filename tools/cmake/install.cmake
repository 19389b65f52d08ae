# What `cmake --install` and `cpack` deliver.

include(CMakePackageConfigHelpers)

# tools/setup builds the command alone, and cpack builds nothing.
install(CODE "execute_process(COMMAND \"${CMAKE_COMMAND}\" --build \"${PROJECT_BINARY_DIR}\"
                              --target rarefy rarefy_library COMMAND_ERROR_IS_FATAL ANY)")

# Libraries outside the system's folders, as on clusters, are then found without LD_LIBRARY_PATH.
set_target_properties(rarefy rarefy_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS rarefy)
install(TARGETS rarefy_library EXPORT rarefy)

install(DIRECTORY src/app/api/rarefy TYPE INCLUDE PATTERN errors.hpp EXCLUDE)
install(FILES src/base/core/errors.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rarefy)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rarefy)
install(EXPORT rarefy NAMESPACE rarefy:: FILE rarefyConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(rarefyConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/rarefyConfigVersion.cmake DESTINATION ${package_folder})

install(DIRECTORY cases DESTINATION ${CMAKE_INSTALL_DATADIR}/rarefy)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CITATION.cff TYPE DOC OPTIONAL)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The rarefy developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin")
set(CPACK_PACKAGE_DESCRIPTION
    "The rarefy command and its C++ library. These binaries link FFTW, and so may
be passed on only under the GNU General Public License, version 2 or later.")
if(RAREFY_ARCH)
  string(APPEND CPACK_PACKAGE_DESCRIPTION
         "\nBuilt with -march=${RAREFY_ARCH}: not for every processor.")
  string(REGEX REPLACE "[^A-Za-z0-9]" "." CPACK_DEBIAN_PACKAGE_RELEASE ${RAREFY_ARCH})
endif()
include(CPack)
