# Gives one of the project's own targets the library and the strict warnings.
function(simpleherm_configure target)
    target_link_libraries(${target} PUBLIC SimpleHerm::SimpleHerm)
    set_target_properties(${target} PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF)
    if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
        target_compile_options(${target} PRIVATE
            -Wall -Wextra -Wconversion $<$<BOOL:${SIMPLEHERM_WARNINGS_AS_ERRORS}>:-Werror>)
    endif()
endfunction()

# A program whose sources compile as one unit, so that Spectra is compiled once for all of them.
function(simpleherm_add_program target)
    add_executable(${target} ${ARGN})
    simpleherm_configure(${target})
    if(ARGC GREATER 2)
        set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    endif()
endfunction()
