#!/usr/bin/env bash
# Reruns the benchmarks, and writes their tables and plots into docs/. Name suites to run only those.
# Set SIMPLEHERM_DATA_DIR to include the real graphs, SIMPLEHERM_GIT_CLONE to add the objects of a large
# repository, and SIMPLEHERM_MORE_GRAPHS to a folder of edge lists (*.tsv) for the suite `untuned`.
# It all takes half an hour and 12 GB of memory.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/cmake/packages.sh"
need "${library_packages[@]}" libbenchmark-dev time python3-scipy python3-sklearn python3-pandas \
    python3-matplotlib python3-igraph libopenblas0-pthread "${petsc_packages[@]}"

build=$root/build/benchmarks
cmake -S "$root" -B "$build" -DSIMPLEHERM_BUILD_TESTS=OFF -DSIMPLEHERM_BUILD_BENCHMARKS=ON >/dev/null
cmake --build "$build" --parallel "$(cores)" --target measure accuracy kernels petsc_peer measure_ranks \
    simpleherm_program
exec /usr/bin/python3 -B "$root/benchmarks/run.py" "$@"
