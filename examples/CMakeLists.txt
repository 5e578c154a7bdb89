foreach(example first_call stages own_arrays)
    simpleherm_add_program(${example} ${example}.cpp)
endforeach()

find_package(CLI11 QUIET)
find_package(nlohmann_json QUIET)
if(NOT (UNIX AND CLI11_FOUND AND nlohmann_json_FOUND AND TARGET SimpleHerm::Formats))
    message(WARNING "The simpleherm program and the studies are left out. They need a POSIX system with "
                    "CLI11, nlohmann-json, zlib, expat and libarchive (libcli11-dev, nlohmann-json3-dev, "
                    "zlib1g-dev, libexpat1-dev, libarchive-dev).")
    return()
endif()

simpleherm_add_program(simpleherm_program program/main.cpp)
simpleherm_add_program(studies_program studies/main.cpp)
set(programs simpleherm studies)
if(TARGET SimpleHerm::PETSc)
    simpleherm_add_program(simpleherm-mpi_program mpi/main.cpp)
    target_link_libraries(simpleherm-mpi_program PRIVATE SimpleHerm::PETSc)
    list(APPEND programs simpleherm-mpi)
endif()
foreach(name IN LISTS programs)
    set_target_properties(${name}_program PROPERTIES OUTPUT_NAME ${name}
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
    target_include_directories(${name}_program PRIVATE .)
    # Under the sanitizers, optimising takes longer than it saves in their tests.
    target_compile_options(${name}_program PRIVATE $<$<AND:$<CONFIG:Debug>,$<CXX_COMPILER_ID:GNU,Clang>>:-O0>)
    target_link_libraries(${name}_program PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json SimpleHerm::Formats)
endforeach()

if(SIMPLEHERM_INSTALL)
    install(TARGETS simpleherm_program)
    if(TARGET simpleherm-mpi_program)
        set_target_properties(simpleherm-mpi_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
        install(TARGETS simpleherm-mpi_program)
    endif()
endif()
