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

# A program's one source is an object library, so that it compiles beside the library's parts.
function(simpleherm_add_tool name source)
    add_library(${name}_main OBJECT ${source})
    simpleherm_configure(${name}_main)
    target_include_directories(${name}_main PRIVATE .)
    simpleherm_optimise(${name}_main $<IF:$<CONFIG:Debug>,0,1>)
    target_link_libraries(${name}_main PUBLIC CLI11::CLI11 nlohmann_json::nlohmann_json SimpleHerm::Formats ${ARGN})
    add_executable(${name}_program)
    target_link_libraries(${name}_program PRIVATE ${name}_main)
    set_target_properties(${name}_program PROPERTIES OUTPUT_NAME ${name}
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endfunction()

simpleherm_add_tool(simpleherm program/main.cpp)
simpleherm_add_tool(studies studies/main.cpp)
if(TARGET SimpleHerm::PETSc)
    simpleherm_add_tool(simpleherm-mpi mpi/main.cpp SimpleHerm::PETSc)
    simpleherm_optimise(simpleherm-mpi_main $<IF:$<CONFIG:Debug>,0,2>) # Its engine is not in the compiled library.
endif()

if(SIMPLEHERM_INSTALL)
    install(TARGETS simpleherm_program)
    if(TARGET simpleherm-mpi_program)
        set_target_properties(simpleherm-mpi_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
        install(TARGETS simpleherm-mpi_program)
    endif()
endif()
