#!/usr/bin/env bash
# Builds everything and runs the tests. Arguments go to CMake: -DSIMPLEHERM_USE_PETSC=ON
# adds the tests on several ranks, where SLEPc is installed. To test on real graphs too, set
# SIMPLEHERM_DATA_DIR to the folder that docs/experiments.md describes.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/cmake/packages.sh"
need "${library_packages[@]}" catch2 python3

data=${SIMPLEHERM_DATA_DIR:+$(cd "$SIMPLEHERM_DATA_DIR" && pwd)}
cd "$root"
source cmake/presets.sh
cmake --preset release -DSIMPLEHERM_BUILD_TESTS=ON -DSIMPLEHERM_USE_PETSC=OFF -DSIMPLEHERM_DATA_DIR="$data" "$@"
cmake --build --preset release --parallel "$(cores)"
ctest --preset release
