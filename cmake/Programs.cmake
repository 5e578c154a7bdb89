# Gives one of the project's own targets the strict warnings.
function(simpleherm_be_strict target)
    set_target_properties(${target} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wconversion $<$<BOOL:${SIMPLEHERM_WARNINGS_AS_ERRORS}>:-Werror>)
    endif()
endfunction()

if(PROJECT_IS_TOP_LEVEL)
    simpleherm_be_strict(simpleherm_compiled)
endif()

# Gives it the compiled library too. A library of ours then need not wait for that one to be built.
function(simpleherm_configure target)
    target_link_libraries(${target} PUBLIC SimpleHerm::Compiled)
    set_target_properties(${target} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
    simpleherm_be_strict(${target})
endfunction()

# A program whose sources compile as one unit, so that Eigen is parsed once for all of them.
function(simpleherm_add_program target)
    add_executable(${target} ${ARGN})
    simpleherm_configure(${target})
    if(ARGC GREATER 2)
        set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    endif()
endfunction()

# For code that only drives the library, and takes far longer to optimise than to run.
function(simpleherm_optimise target level)
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O${level}>)
endfunction()
