# Finds PETSc, SLEPc and MPI, and makes SimpleHerm::PETSc if all are there. It is installed too, since a
# user's cluster has its own build of each: PKG_CONFIG_PATH chooses one.
find_package(PkgConfig QUIET)
if(PKG_CONFIG_FOUND)
    pkg_check_modules(simpleherm_slepc QUIET IMPORTED_TARGET ${simpleherm_scope} SLEPc>=3.18 PETSc>=3.18)
endif()
if(simpleherm_slepc_FOUND)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI QUIET COMPONENTS CXX)
endif()
if(simpleherm_slepc_FOUND AND MPI_CXX_FOUND AND NOT TARGET SimpleHerm::PETSc)
    add_library(SimpleHerm::PETSc INTERFACE IMPORTED ${simpleherm_scope})
    target_link_libraries(SimpleHerm::PETSc INTERFACE SimpleHerm::SimpleHerm PkgConfig::simpleherm_slepc MPI::MPI_CXX)
endif()
