#!/usr/bin/env bash
# Compiles each header alone, with Clang.
set -euo pipefail
cd "$(dirname "$0")/.."
source cmake/packages.sh
need "${library_packages[@]}" clang libomp-dev "${petsc_packages[@]}"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

petsc_flags="$(pkg-config --cflags SLEPc PETSc mpi-c | sed 's/-I/-isystem /g') -DOMPI_SKIP_MPICXX"
compile() {
    clang++ -std=c++17 -fopenmp -Wall -Wextra -Wconversion -Werror -I include -isystem /usr/include/eigen3 \
        $petsc_flags "$@"
}

# A few includes take most of the time, so they are precompiled. A header is given the first of them
# that it includes anyway, so no missing include is hidden.
slow=$(echo simpleherm/detail/{engine/pipeline,method/engine,solve/eigensolver}.hpp Spectra/SymEigsSolver.h \
    simpleherm/io/detail/{dispatch,layout/column_profile}.hpp simpleherm/detail/graph/inspect.hpp \
    Eigen/{SparseCore,Core})
precompile() {
    echo "#include <$1>" >"$work/${1##*/}.h"
    compile -fpch-instantiate-templates -x c++-header "$work/${1##*/}.h" -o "$work/${1##*/}.pch"
}

check() {
    local base includes precompiled=()
    includes=$(compile -M -x c++ - <<<"#include <$1>") || return
    for base in $slow; do
        if [[ $includes == *"/$base"* ]]; then
            precompiled=(-include-pch "$work/${base##*/}.pch")
            break
        fi
    done
    compile "${precompiled[@]}" -fsyntax-only -x c++ - <<<"#include <$1>"
}

export work slow petsc_flags
export -f compile precompile check
xargs -P "$(cores)" -n 1 bash -c 'precompile "$0"' <<<"$slow"
find include -name '*.hpp' -printf '%P\n' | xargs -P "$(cores)" -n 1 bash -c 'check "$0"'
