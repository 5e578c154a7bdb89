#!/usr/bin/env bash
# Builds and runs the tests of the library and the program. A first argument of --all adds what is slow:
# the large cases, the examples, the studies and the code in the docs. The others go to CMake:
# -DSIMPLEHERM_USE_PETSC=ON adds the tests on several ranks, where SLEPc is installed. To test on real
# graphs too, set SIMPLEHERM_DATA_DIR to the folder that docs/experiments.md describes.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/cmake/packages.sh"
need "${library_packages[@]}" catch2 python3

target=tested_programs
selection=(--label-exclude 'examples|large')
if [[ ${1:-} == --all ]]; then
    target=all
    selection=(--no-tests=error)
    shift
fi

data=${SIMPLEHERM_DATA_DIR:+$(cd "$SIMPLEHERM_DATA_DIR" && pwd)}
cd "$root"
source cmake/presets.sh
cmake --preset release -DSIMPLEHERM_BUILD_TESTS=ON -DSIMPLEHERM_USE_PETSC=OFF -DSIMPLEHERM_DATA_DIR="$data" "$@"
cmake --build --preset release --parallel "$(cores)" --target "$target"
# Two tests at a time share the cores, so their threads must not spin.
OMP_WAIT_POLICY=passive ctest --preset release --parallel 2 --no-label-summary "${selection[@]}"
