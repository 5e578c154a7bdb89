#!/usr/bin/env bash
# The formatter and the linters, each header alone, and the direction of the includes.
set -euo pipefail
cd "$(dirname "$0")/.."
source cmake/packages.sh
need "${library_packages[@]}" catch2 clang clang-format clang-tidy libomp-dev libbenchmark-dev doxygen \
    flake8 mypy python3-numpy
build=build/lint
cmake -S . -B $build -DCMAKE_CXX_COMPILER=clang++ -DCMAKE_EXPORT_COMPILE_COMMANDS=ON \
    -DSIMPLEHERM_BUILD_BENCHMARKS=ON -DSIMPLEHERM_BUILD_FUZZERS=ON >/dev/null

echo "clang-format"
find include tests examples benchmarks -name '*.[ch]pp' -print0 | xargs -0 clang-format --dry-run --Werror

echo "flake8 and mypy"
/usr/bin/python3 -m flake8 tests benchmarks
/usr/bin/python3 -m mypy --cache-dir $build/mypy --disallow-untyped-defs --ignore-missing-imports benchmarks

echo "includes run one way"
later="io|baselines|pipeline|cluster|spectral|graph"
for folder in detail graph spectral cluster pipeline baselines; do
    later=${later%|"$folder"}
    if grep -rE "#include <simpleherm/($later)/" "include/simpleherm/$folder"; then
        exit 1
    fi
done
if grep -E "#include <simpleherm/io/" include/simpleherm/*.hpp; then
    exit 1
fi

echo "Doxygen"
cmake --build $build --target docs >/dev/null

echo "each header alone"
find include -name '*.hpp' -printf '%P\n' | xargs -P "$(cores)" -I '{}' sh -c \
    'echo "#include <{}>" | clang++ -std=c++17 -fsyntax-only -fopenmp -Wall -Wextra -Wconversion -Werror \
        -I include -isystem /usr/include/eigen3 -x c++ -'

# The code of the README and the guide is no source file, and all fuzzers share one format.cpp.
echo "clang-tidy"
sed -n 's/^ *"file": "\(.*\)",\?$/\1/p' $build/compile_commands.json | grep -vE '/(readme|guide)\.cpp$' | sort -u |
    xargs -d '\n' -P "$(cores)" -n 1 clang-tidy -p $build --config-file .clang-tidy --quiet 2> >(grep -v ' generated\.$' >&2)
