# Makes SimpleHerm::Compiled: the library's bodies as a static library, built in the user's own tree and only if
# something links it. It is installed too. Each part is a few includes, and the parts build side by side.

# Eigen must see the same vector flags on both sides, so those of the targets that link the library are taken over.
# They are filtered at generation, once the targets' own generator expressions have been expanded.
function(simpleherm_follow_consumers folder)
    get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
    foreach(target IN LISTS targets)
        get_target_property(libraries ${target} LINK_LIBRARIES)
        if("SimpleHerm::Compiled" IN_LIST libraries)
            get_property(options TARGET ${target} PROPERTY COMPILE_OPTIONS)
            get_property(definitions TARGET ${target} PROPERTY COMPILE_DEFINITIONS)
            set(options "$<1:${options}>") # So that a comma in a flag separates no arguments.
            set(definitions "$<FILTER:$<1:${definitions}>,INCLUDE,^EIGEN_>")
            target_compile_options(simpleherm_compiled PRIVATE
                "$<FILTER:${options},INCLUDE,^(-march=|-m(no-)?(avx|sse|fma)|[-/]arch:|-fsanitize=.*address)>")
            target_compile_definitions(simpleherm_compiled PRIVATE "$<FILTER:${definitions},EXCLUDE,ROW_MAJOR>")
        endif()
    endforeach()
    get_directory_property(children DIRECTORY ${folder} SUBDIRECTORIES)
    foreach(child IN LISTS children)
        simpleherm_follow_consumers(${child})
    endforeach()
endfunction()

function(simpleherm_add_part name folder)
    list(TRANSFORM ARGN REPLACE ".+" "#include <simpleherm/${folder}/\\0.hpp>\n" OUTPUT_VARIABLE includes)
    string(CONCAT content ${includes})
    set(source ${CMAKE_CURRENT_BINARY_DIR}/simpleherm_parts/${name}.cpp)
    file(CONFIGURE OUTPUT ${source} CONTENT "${content}")
    target_sources(simpleherm_compiled PRIVATE ${source})
endfunction()

if(NOT TARGET simpleherm_compiled)
    add_library(simpleherm_compiled STATIC EXCLUDE_FROM_ALL)
    set_target_properties(simpleherm_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON
                          VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD OFF)
    target_link_libraries(simpleherm_compiled PUBLIC SimpleHerm::SimpleHerm)
    target_compile_definitions(simpleherm_compiled PUBLIC SIMPLEHERM_COMPILED)
    simpleherm_add_part(method detail/api simple_herm baselines choose_k cluster embedding graph laplacian ranking
                        series sparsify spectral streaming)
    simpleherm_add_part(files io/detail api/read api/edge_file api/write dispatch_body)
    if(TARGET SimpleHerm::Formats)
        simpleherm_add_part(formats io/detail api/read_any)
        target_compile_definitions(simpleherm_compiled PUBLIC SIMPLEHERM_COMPILED_FORMATS)
        target_link_libraries(simpleherm_compiled PRIVATE SimpleHerm::Formats)
    endif()
    # The shortest comes last, to even the cores.
    simpleherm_add_part(spectra detail solve/spectra_body api/eigenpairs api/forward_order api/alignment)

    # Unoptimised, the kernels run some fifteen times slower. MSVC cannot mix /O2 with its debug checks.
    option(SIMPLEHERM_ALWAYS_OPTIMISE "Optimise SimpleHerm::Compiled in a debug build too" ON)
    if(SIMPLEHERM_ALWAYS_OPTIMISE AND NOT MSVC)
        target_compile_options(simpleherm_compiled PRIVATE $<$<NOT:$<CONFIG:Release,RelWithDebInfo,MinSizeRel>>:-O3>)
    endif()
    cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL simpleherm_follow_consumers ${CMAKE_SOURCE_DIR})
endif()

# An imported name, so that a project can export its own targets that link it.
if(NOT TARGET SimpleHerm::Compiled)
    add_library(SimpleHerm::Compiled INTERFACE IMPORTED ${simpleherm_scope})
    target_link_libraries(SimpleHerm::Compiled INTERFACE simpleherm_compiled)
endif()
