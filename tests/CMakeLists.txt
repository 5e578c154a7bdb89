find_package(Catch2 QUIET)
if(NOT Catch2_FOUND)
    FetchContent_Declare(Catch2 GIT_REPOSITORY https://github.com/catchorg/Catch2.git
                         GIT_TAG fa43b77429ba76c462b1898d6cd2f2d7a9416b14) # 3.7.1
    FetchContent_MakeAvailable(Catch2)
endif()
find_package(Threads REQUIRED)

# Eigen's dense solvers and Catch2's main compile apart from the rest, and beside it.
add_library(test_support STATIC support/dense.cpp support/catch_main.cpp)
simpleherm_configure(test_support)
target_include_directories(test_support PUBLIC .)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Neither is under test, and both are slow to compile.
    target_compile_options(test_support PRIVATE -fno-sanitize=all)
    set_source_files_properties(support/catch_main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()
target_link_libraries(test_support PUBLIC Threads::Threads)
if(Catch2_FOUND AND Catch2_VERSION VERSION_LESS 3)
    target_link_libraries(test_support PUBLIC Catch2::Catch2)
    target_compile_definitions(test_support PUBLIC SIMPLEHERM_CATCH2_V2 CATCH_CONFIG_FAST_COMPILE)
else()
    target_link_libraries(test_support PUBLIC Catch2::Catch2WithMain)
endif()

# What the tests need, but for those with the label "examples".
add_custom_target(tested_programs)

# A program of Catch2 cases, with one test for each of its tags.
function(simpleherm_add_tests program)
    cmake_parse_arguments(PARSE_ARGV 1 its "" "LEVEL" "SOURCES;TAGS")
    simpleherm_add_program(${program} ${its_SOURCES})
    add_dependencies(tested_programs ${program})
    target_link_libraries(${program} PRIVATE test_support)
    target_compile_definitions(${program} PRIVATE SIMPLEHERM_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
    simpleherm_optimise(${program} ${its_LEVEL})
    foreach(tag IN LISTS its_TAGS)
        add_test(NAME ${program}.${tag} COMMAND ${program} "[${tag}]" --warn NoAssertions)
        set_tests_properties(${program}.${tag} PROPERTIES LABELS ${tag})
    endforeach()
endfunction()

simpleherm_add_tests(unit_tests LEVEL 1
    SOURCES answers_test.cpp ranking_test.cpp routes_test.cpp contests_test.cpp figures_test.cpp
            flows_test.cpp given_k_test.cpp
            choose_k_test.cpp conformance_test.cpp embedding_test.cpp evidence_test.cpp input_test.cpp
            invariance_test.cpp series_test.cpp simple_herm_test.cpp sparsify_test.cpp
            streaming_test.cpp weights_test.cpp
            baselines/baselines_test.cpp
            cluster/compare_test.cpp cluster/ordering_test.cpp cluster/refinement_test.cpp
            cluster/weighted_kmeans_test.cpp
            graph/directed_block_model_test.cpp graph/net_flow_test.cpp
            spectral/bottom_eigenpair_test.cpp spectral/bottom_eigenpairs_test.cpp spectral/levels_test.cpp
    TAGS large sweeps contests routes finding_k answers ranking cases conformance evidence weights input
         invariance embedding graph spectral cluster baselines choose_k sparsify streaming eigenpairs figures flows given_k)
if(TARGET SimpleHerm::Formats)
    target_link_libraries(unit_tests PRIVATE SimpleHerm::Formats)
    target_sources(unit_tests PRIVATE real_graphs_test.cpp real_answers_test.cpp)
endif()
simpleherm_add_tests(kernel_tests LEVEL 1
    SOURCES kernels/decisions_test.cpp kernels/graph_kernels_test.cpp kernels/solvers_test.cpp
            kernels/work_test.cpp
    TAGS decisions kernels work)
simpleherm_add_tests(io_tests LEVEL 0
    SOURCES io/comtrade_test.cpp io/edge_list_test.cpp io/formats_test.cpp io/readings_test.cpp
            io/guesses_test.cpp io/outcomes_test.cpp io/pieces_test.cpp io/write_test.cpp
    TAGS io)
if(SIMPLEHERM_USE_OPENMP AND OpenMP_CXX_FOUND)
    simpleherm_add_tests(thread_tests LEVEL 0 SOURCES threads_test.cpp TAGS threads large)
    if(CMAKE_CXX_FLAGS_DEBUG MATCHES "sanitize=thread")
        # Archer tells ThreadSanitizer of OpenMP's barriers. Debian keeps it off the loader's path.
        execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libarcher.so
                        OUTPUT_VARIABLE archer OUTPUT_STRIP_TRAILING_WHITESPACE)
        set_tests_properties(thread_tests.threads PROPERTIES ENVIRONMENT OMP_TOOL_LIBRARIES=${archer})
    endif()
else()
    message(STATUS "SimpleHerm: without OpenMP, the tests of threads are left out")
endif()

if(TARGET SimpleHerm::PETSc AND TARGET SimpleHerm::Formats)
    simpleherm_add_tests(rank_tests LEVEL 1 SOURCES petsc/ranks_test.cpp)
    target_link_libraries(rank_tests PRIVATE SimpleHerm::PETSc SimpleHerm::Formats)
    foreach(ranks 1 2 3 5)
        add_test(NAME ranks.${ranks} COMMAND ${PROJECT_SOURCE_DIR}/cmake/mpirun.sh ${ranks} $<TARGET_FILE:rank_tests>)
        set_tests_properties(ranks.${ranks} PROPERTIES TIMEOUT 900 RUN_SERIAL ON
                             ENVIRONMENT OMPI_MCA_mpi_yield_when_idle=1)
    endforeach()
    simpleherm_add_program(ranks_1_2 compatibility/1.2/ranks.cpp)
    simpleherm_optimise(ranks_1_2 0)
    target_link_libraries(ranks_1_2 PRIVATE SimpleHerm::PETSc SimpleHerm::Formats)
    add_dependencies(rank_tests ranks_1_2)
    add_test(NAME ranks.release_1_2 COMMAND ${PROJECT_SOURCE_DIR}/cmake/mpirun.sh 1 $<TARGET_FILE:ranks_1_2>
                                            ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/1.2)
    if(SIMPLEHERM_DATA_DIR)
        add_test(NAME ranks.real
                 COMMAND ${PROJECT_SOURCE_DIR}/cmake/mpirun.sh 2 $<TARGET_FILE:rank_tests> "[real_ranks]")
        set_tests_properties(ranks.real PROPERTIES TIMEOUT 900 RUN_SERIAL ON
                             ENVIRONMENT SIMPLEHERM_DATA_DIR=${SIMPLEHERM_DATA_DIR})
    endif()
endif()

# Each release's program, against the compiled library and against the headers alone. The second way is slow to
# build, so it goes with the examples.
foreach(release 1.0 1.1 1.2 1.3)
    string(REPLACE . _ name release_${release})
    simpleherm_add_program(${name} compatibility/${release}/names.cpp)
    add_dependencies(tested_programs ${name})
    add_executable(${name}_header_only compatibility/${release}/names.cpp)
    simpleherm_be_strict(${name}_header_only)
    target_link_libraries(${name}_header_only PRIVATE SimpleHerm::SimpleHerm)
    foreach(program ${name} ${name}_header_only)
        simpleherm_optimise(${program} 0)
        add_test(NAME ${program} COMMAND ${program} ${CMAKE_CURRENT_SOURCE_DIR}/compatibility/${release})
        if(TARGET SimpleHerm::Formats AND release VERSION_GREATER 1.0)
            target_link_libraries(${program} PRIVATE SimpleHerm::Formats)
            target_compile_definitions(${program} PRIVATE RELEASE_HAS_FORMATS)
        endif()
    endforeach()
    set_tests_properties(${name}_header_only PROPERTIES LABELS examples)
endforeach()

if(SIMPLEHERM_BUILD_EXAMPLES)
    include(examples/Examples.cmake)
endif()

if(SIMPLEHERM_DATA_DIR AND TARGET SimpleHerm::Formats)
    add_test(NAME real_graphs COMMAND unit_tests "[real]")
    set_tests_properties(real_graphs PROPERTIES ENVIRONMENT SIMPLEHERM_DATA_DIR=${SIMPLEHERM_DATA_DIR})
else()
    message(STATUS "SimpleHerm: SIMPLEHERM_DATA_DIR is not set, so the tests on real graphs are left out")
endif()
