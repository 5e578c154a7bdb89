# Eigen and Spectra come from the enclosing project, else from the system, else from a pinned release.

include(FetchContent)
set(simpleherm_found_packages "")
set(simpleherm_fetched_headers "")

# Only the headers are wanted, so the fetched project's own build is never configured.
macro(simpleherm_fetch_headers name repository commit include_dir header_dir)
    message(STATUS "SimpleHerm: ${name} was not found, so a pinned release is fetched")
    FetchContent_Declare(${name} GIT_REPOSITORY ${repository} GIT_TAG ${commit} SOURCE_SUBDIR no-build)
    FetchContent_MakeAvailable(${name})
    target_include_directories(SimpleHerm SYSTEM INTERFACE
        $<BUILD_INTERFACE:${${name}_SOURCE_DIR}/${include_dir}>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/simpleherm_dependencies>)
    list(APPEND simpleherm_fetched_headers ${${name}_SOURCE_DIR}/${include_dir}/${header_dir})
endmacro()

# No version is asked for: Eigen's own check rejects a range, and takes 3.4 to exclude 5.
if(NOT TARGET Eigen3::Eigen)
    find_package(Eigen3 QUIET NO_MODULE)
endif()
if(Eigen3_VERSION AND Eigen3_VERSION VERSION_LESS 3.4)
    message(FATAL_ERROR "SimpleHerm needs Eigen 3.4 or later, but found ${Eigen3_VERSION}. Set Eigen3_DIR "
                        "to a newer one, or CMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON to fetch one.")
elseif(TARGET Eigen3::Eigen)
    target_link_libraries(SimpleHerm INTERFACE Eigen3::Eigen)
    list(APPEND simpleherm_found_packages Eigen3)
else()
    simpleherm_fetch_headers(eigen https://gitlab.com/libeigen/eigen.git
                             3147391d946bb4b6c68edd901f2add6ac1f31f8c . Eigen) # 3.4.0
endif()

# An installed Spectra brings the installed Eigen, which must not meet a fetched one.
if(TARGET Eigen3::Eigen AND NOT TARGET Spectra AND NOT TARGET Spectra::Spectra)
    find_package(Spectra QUIET)
endif()
if(Spectra_VERSION AND Spectra_VERSION VERSION_LESS 1.0)
    message(FATAL_ERROR "SimpleHerm needs Spectra 1.0 or later, but found ${Spectra_VERSION}. Set Spectra_DIR "
                        "to a newer one, or CMAKE_DISABLE_FIND_PACKAGE_Spectra=ON to fetch one.")
elseif(TARGET Spectra::Spectra OR TARGET Spectra)
    target_link_libraries(SimpleHerm INTERFACE
        $<BUILD_INTERFACE:$<IF:$<TARGET_EXISTS:Spectra>,Spectra,Spectra::Spectra>>
        $<INSTALL_INTERFACE:Spectra::Spectra>)
    list(APPEND simpleherm_found_packages Spectra)
else()
    simpleherm_fetch_headers(spectra https://github.com/yixuan/spectra.git
                             6841bcbacaa0f0a8446210314e682057a084be4e include Spectra) # 1.2.0
endif()

# An installed package looks for OpenMP again, with its user's compiler.
if(SIMPLEHERM_USE_OPENMP)
    find_package(OpenMP QUIET COMPONENTS CXX)
endif()
if(SIMPLEHERM_USE_OPENMP AND OpenMP_CXX_FOUND)
    target_link_libraries(SimpleHerm INTERFACE $<BUILD_INTERFACE:OpenMP::OpenMP_CXX>)
else()
    message(STATUS "SimpleHerm: without OpenMP, everything runs on one thread")
endif()
