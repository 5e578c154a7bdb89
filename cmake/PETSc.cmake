# Finds PETSc, SLEPc and MPI, and sets simpleherm_petsc_found. It is installed too, since a user's
# cluster has its own build of each.
find_package(PkgConfig QUIET)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(PKG_CONFIG_FOUND)
    pkg_check_modules(simpleherm_slepc QUIET IMPORTED_TARGET GLOBAL SLEPc>=3.18 PETSc>=3.18)
endif()
if(MPI_CXX_FOUND AND simpleherm_slepc_FOUND)
    set(simpleherm_petsc_found ON)
else()
    set(simpleherm_petsc_found OFF)
endif()
