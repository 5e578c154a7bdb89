#!/usr/bin/env bash
# Builds the simpleherm program and runs it with the given file and flags. With no arguments, it
# clusters the dependencies among Debian's R packages.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/cmake/packages.sh"
need "${library_packages[@]}" </dev/null

build=$root/build/examples
program=${SIMPLEHERM_PROGRAM:-simpleherm}
[[ -f $build/CMakeCache.txt ]] || cmake -S "$root" -B "$build" -DSIMPLEHERM_BUILD_TESTS=OFF >&2
cmake --build "$build" --target "${program}_program" --parallel "$(cores)" >&2

if (($# == 0)) && [[ $program == simpleherm ]]; then
    set -- "$root/examples/data/r-packages.csv" -k 4
fi
exec "$build/bin/$program" "$@"
