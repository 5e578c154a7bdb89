# A user's project. check.sh copies it out of the checkout, and builds it in each way of getting SimpleHerm.
cmake_minimum_required(VERSION 3.21)
project(Consumer CXX)

if(FROM_FOLDER)
    add_subdirectory(${FROM_FOLDER} simpleherm)
elseif(FROM_GIT)
    include(FetchContent)
    FetchContent_Declare(SimpleHerm GIT_REPOSITORY ${FROM_GIT} GIT_TAG ${COMMIT})
    FetchContent_MakeAvailable(SimpleHerm)
else()
    find_package(SimpleHerm 1.0 REQUIRED COMPONENTS ${COMPONENTS})
endif()
if(TARGET unit_tests OR TARGET first_call OR TARGET measure)
    message(FATAL_ERROR "SimpleHerm built its own programs as a subproject")
endif()

add_executable(consumer first_call.cpp)
target_link_libraries(consumer PRIVATE SimpleHerm::SimpleHerm)

if(COMPONENTS)
    add_executable(components components.cpp)
    target_link_libraries(components PRIVATE SimpleHerm::Formats SimpleHerm::PETSc)
endif()
