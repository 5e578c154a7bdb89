# One target for each parser, and one that leaves the format to detection.
add_library(fuzz_reader OBJECT read_fuzzer.cpp)
simpleherm_be_strict(fuzz_reader) # Header-only, so that the parsers are instrumented.
target_link_libraries(fuzz_reader PUBLIC SimpleHerm::Formats)
target_compile_options(fuzz_reader PRIVATE -fsanitize=fuzzer-no-link)
foreach(format edge_list table matrix_market pajek comtrade adjacency_list sif n_triples gml graphml npz
               xlsx detected)
    add_executable(fuzz_${format} format.cpp)
    target_link_libraries(fuzz_${format} PRIVATE fuzz_reader)
    target_compile_definitions(fuzz_${format} PRIVATE SIMPLEHERM_FUZZ_FORMAT="${format}")
    target_link_options(fuzz_${format} PRIVATE -fsanitize=fuzzer)
endforeach()
