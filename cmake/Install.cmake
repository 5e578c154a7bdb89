include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/SimpleHerm)

install(TARGETS SimpleHerm EXPORT SimpleHermTargets)
install(EXPORT SimpleHermTargets NAMESPACE SimpleHerm:: DESTINATION ${package_dir})
install(DIRECTORY include/simpleherm TYPE INCLUDE)
install(FILES LICENSE README.md TYPE DOC)
foreach(headers IN LISTS simpleherm_fetched_headers)
    install(DIRECTORY ${headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/simpleherm_dependencies)
endforeach()

configure_package_config_file(cmake/SimpleHermConfig.cmake.in SimpleHermConfig.cmake
                              INSTALL_DESTINATION ${package_dir})
# Every release keeps the interface of those before it.
write_basic_package_version_file(SimpleHermConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/SimpleHermConfig.cmake ${PROJECT_BINARY_DIR}/SimpleHermConfigVersion.cmake
              cmake/Compiled.cmake cmake/Formats.cmake cmake/PETSc.cmake
        DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR TGZ)
    set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
    set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "/build/")
    include(CPack)
endif()
