# cmake --install, find_package(armlab) and the Debian package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The installed tree can be moved: the program finds the library, and the library the assets, by
# relative paths.
file(RELATIVE_PATH library_from_program ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(armlab_program PROPERTIES INSTALL_RPATH "$ORIGIN/${library_from_program}")
set_target_properties(armlab PROPERTIES SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

install(TARGETS armlab_program)
install(TARGETS armlab EXPORT armlab_targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY engine/include/armlab tasks/include/armlab TYPE INCLUDE)
install(DIRECTORY assets/ DESTINATION share/armlab)
install(DIRECTORY docs examples TYPE DOC PATTERN build EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/armlab)
write_basic_package_version_file(armlab-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT armlab_targets NAMESPACE armlab:: FILE armlab-targets.cmake
        DESTINATION ${package_folder})
install(FILES cmake/armlab-config.cmake ${PROJECT_BINARY_DIR}/armlab-config-version.cmake
        DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The armlab project" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
    "Robots, tasks, a judge and reports on the Bullet physics engine,\nwith a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS libeigen3-dev)
if(TARGET armlab_gui)
  # GL is loaded at run time, so dpkg-shlibdeps does not see it.
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libegl1, libgl1")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libgl1-mesa-dri, fonts-inter, fonts-dejavu-core")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS ffmpeg)
endif()
include(CPack)
