if(NOT TARGET simpleherm_program)
    message(FATAL_ERROR "The benchmarks need SIMPLEHERM_BUILD_EXAMPLES, and the libraries of the program")
endif()
find_package(benchmark REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

foreach(name measure accuracy kernels)
    simpleherm_add_program(${name} ${name}.cpp)
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endforeach()
target_include_directories(measure PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(measure PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
target_link_libraries(kernels PRIVATE benchmark::benchmark_main)

# Only its compile time is measured. As a target it is linted with the rest.
add_library(spectra_only OBJECT EXCLUDE_FROM_ALL spectra_only.cpp)
simpleherm_configure(spectra_only)
