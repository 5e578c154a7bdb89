#!/usr/bin/env bash
# Installs PETSc and SLEPc if they are missing, builds simpleherm-mpi, and runs it on RANKS ranks of this
# machine, 2 by default. With no arguments, it clusters the dependencies among Debian's R packages.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
source "$root/cmake/packages.sh"
need "${library_packages[@]}" "${petsc_packages[@]}" </dev/null

build=$root/build/examples
cmake -S "$root" -B "$build" -DSIMPLEHERM_BUILD_TESTS=OFF >&2
cmake --build "$build" --target simpleherm-mpi_program >&2

(($# > 0)) || set -- "$root/examples/data/r-packages.csv" -k 4
exec "$root/cmake/mpirun.sh" "${RANKS:-2}" "$build/bin/simpleherm-mpi" "$@"
