# The installed package holds no absolute path, so its prefix can be moved.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
set(kinmix_package_dir ${CMAKE_INSTALL_DATADIR}/cmake/kinmix)

install(DIRECTORY include/kinmix DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS kinmix EXPORT kinmixTargets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT kinmixTargets NAMESPACE kinmix:: DESTINATION ${kinmix_package_dir})
write_basic_package_version_file(kinmixConfigVersion.cmake COMPATIBILITY SameMajorVersion ARCH_INDEPENDENT)
install(FILES cmake/kinmixConfig.cmake cmake/kinmixCompiled.cmake cmake/kinmixDependencies.cmake
              ${PROJECT_BINARY_DIR}/kinmixConfigVersion.cmake DESTINATION ${kinmix_package_dir})
install(DIRECTORY cmake/compiled DESTINATION ${kinmix_package_dir})

file(RELATIVE_PATH kinmix_pkgconfig_to_include ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/kinmix.pc.in kinmix.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/kinmix.pc DESTINATION ${CMAKE_INSTALL_DATADIR}/pkgconfig)

if(kinmix_top_level)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_FILE_NAME kinmix-${PROJECT_VERSION})
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/[.]git/" "/__pycache__/" "${PROJECT_SOURCE_DIR}/build"
      "${PROJECT_SOURCE_DIR}/_CPack_Packages" "/kinmix-[0-9][^/]*[.]tar[.]gz$")
  if(NOT PROJECT_BINARY_DIR STREQUAL PROJECT_SOURCE_DIR)
    list(APPEND CPACK_SOURCE_IGNORE_FILES "^${PROJECT_BINARY_DIR}/")
  endif()
  include(CPack)
endif()
