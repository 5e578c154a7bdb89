#!/usr/bin/env bash
# The formatter and the linters, each header alone, and the direction of the includes.
set -euo pipefail
cd "$(dirname "$0")/.."
source cmake/packages.sh
need "${library_packages[@]}" catch2 clang clang-format clang-tidy libomp-dev libbenchmark-dev doxygen \
    flake8 mypy python3-numpy "${petsc_packages[@]}"
build=build/lint
cmake -S . -B $build -DCMAKE_CXX_COMPILER=clang++ -DSIMPLEHERM_BUILD_BENCHMARKS=ON \
    -DSIMPLEHERM_BUILD_FUZZERS=ON >/dev/null

echo "clang-format"
find include tests examples benchmarks -name '*.[ch]pp' -print0 | xargs -0 clang-format --dry-run --Werror

echo "flake8 and mypy"
/usr/bin/python3 -m flake8 tests benchmarks
/usr/bin/python3 -m mypy --cache-dir $build/mypy --disallow-untyped-defs --ignore-missing-imports benchmarks

echo "includes run one way"
cd include/simpleherm
later="api|engine|method|evidence|cluster|solve|graph|product|base"
for folders in base "graph|product" solve cluster evidence method engine; do
    later=${later%|"$folders"}
    if (cd detail && grep -rE "#include <simpleherm/detail/($later)/" ${folders/|/ } | grep -v api/linkage.hpp); then
        exit 1
    fi
done
echo "the core includes neither io/ nor petsc/, and io/ not petsc/"
if find . -name '*.hpp' -not -path './io/*' -not -path './petsc/*' | xargs grep -E "#include <simpleherm/(io|petsc)/" ||
    grep -rE "#include <simpleherm/petsc/" io; then
    exit 1
fi
echo "the library prints nothing; only product/ knows the layouts; public headers hold no detail"
if grep -rE '^[^/]*\b(std::(cout|cerr|clog)|f?printf|puts)\b' . ||
    grep -rE '(\.|>)incoming\b' . --exclude-dir={graph,product} ||
    grep -rE '\b(Slices|Tiles)\b|Layout::of' . --exclude-dir=product ||
    grep -rE "^namespace (simpleherm::)?detail" . --exclude-dir=detail; then
    exit 1
fi
cd ../..
echo "the examples use no detail; options and results need no Spectra, and read.hpp no other library"
if grep -rE "detail(::|/|;)" examples; then
    exit 1
fi
reading=$(clang++ -std=c++17 -M -I include -isystem /usr/include/eigen3 include/simpleherm/io/read.hpp)
results=$(clang++ -std=c++17 -M -I include -isystem /usr/include/eigen3 include/simpleherm/{options,result}.hpp)
[[ $reading != *packed/* && $results != *Spectra/* ]] || exit 1

echo "Doxygen"
cmake --build $build --target docs >/dev/null

echo "each header alone, the diagnostics, and clang-tidy"
{ tests/headers.sh && tests/diagnostics.sh; } &
trap wait EXIT

# Most of clang-tidy's time goes on Eigen and Spectra, so all sources are checked as one unit, each
# with its own name for main. The warnings cover the benchmarks and the fuzzers, which CI does not build.
find tests examples benchmarks -name '*.cpp' -not -path 'examples/python/*' | LC_ALL=C sort -r |
    awk '{ printf "#undef main\n#define main main%d\n", NR
           printf "#undef LLVMFuzzerTestOneInput\n#define LLVMFuzzerTestOneInput fuzzer%d\n#include <%s>\n", NR, $0 }' \
        >$build/all.cpp
clang-tidy --config-file .clang-tidy --quiet $build/all.cpp -- -std=c++17 -fopenmp \
    -Wall -Wextra -Wconversion -Wreserved-identifier -Werror -Wno-return-type \
    -I "$PWD" -I "$PWD/include" -I "$PWD/tests" -I "$PWD/examples" -isystem /usr/include/eigen3 \
    $(pkg-config --cflags SLEPc PETSc mpi-c | sed 's/-I/-isystem /g') -DOMPI_SKIP_MPICXX \
    -DSIMPLEHERM_CATCH2_V2 -DCATCH_CONFIG_FAST_COMPILE -DSIMPLEHERM_TESTS_DIR='""' -DSIMPLEHERM_FUZZ_FORMAT='""'
wait $!
