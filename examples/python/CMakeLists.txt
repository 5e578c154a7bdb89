cmake_minimum_required(VERSION 3.21)
project(SimpleHermPython LANGUAGES CXX)

# library/ holds links to the rest of the project, which an sdist turns into copies.
set(SIMPLEHERM_USE_PETSC OFF CACHE BOOL "")
add_subdirectory(library EXCLUDE_FROM_ALL)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(nlohmann_json QUIET)
if(NOT nlohmann_json_FOUND OR NOT TARGET SimpleHerm::Formats)
    message(FATAL_ERROR "The Python package needs nlohmann-json, zlib, expat and libarchive "
                        "(nlohmann-json3-dev, zlib1g-dev, libexpat1-dev, libarchive-dev).")
endif()

nanobind_add_module(_core NB_SUPPRESS_WARNINGS binding/module.cpp)
simpleherm_be_strict(_core)
target_include_directories(_core PRIVATE library)
target_link_libraries(_core PRIVATE SimpleHerm::Compiled nlohmann_json::nlohmann_json)
install(TARGETS _core LIBRARY DESTINATION simpleherm)
