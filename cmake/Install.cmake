# What `cmake --install` and CPack give: the program, the library, its public headers and its
# package. Every path in them is relative, so an installation can be moved.

include(CMakePackageConfigHelpers)

file(RELATIVE_PATH library_from_program /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
set_property(TARGET mchmc PROPERTY INSTALL_RPATH "$ORIGIN/${library_from_program}")
if(MCHMC_WITH_CUDA)
  set_target_properties(mchmc_cuda PROPERTIES
    INSTALL_RPATH ${CUDAToolkit_LIBRARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS mchmc_cuda DESTINATION ${CMAKE_INSTALL_LIBDIR})
endif()

# Libraries outside the system's folders, as in a conda environment, are found where they were.
set_target_properties(mchmc mchmc_library PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/mchmc)
install(TARGETS mchmc)
install(TARGETS mchmc_library EXPORT mchmc)
install(EXPORT mchmc NAMESPACE mchmc:: FILE mchmcConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/mchmcConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/mchmcConfigVersion.cmake DESTINATION ${package_folder})
install(DIRECTORY include/mchmc DESTINATION include)
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
