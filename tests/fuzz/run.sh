#!/usr/bin/env bash
# Fuzzes each parser under the sanitizers, for the given seconds each (300 by default).
set -euo pipefail
cd "$(dirname "$0")/../.."
source cmake/packages.sh
need "${library_packages[@]}" clang libclang-rt-dev libomp-dev
source cmake/presets.sh
cmake --preset fuzz >/dev/null
cmake --build --preset fuzz --parallel "$(cores)" >/dev/null

fuzz() {
    local work=build/fuzz/$1
    mkdir -p "$work"
    if build/fuzz/tests/fuzz/fuzz_"$1" "$work" tests/fuzz/seeds -max_total_time="$2" -max_len=600 -timeout=10 \
        -dict=tests/fuzz/words.dict -artifact_prefix="$work-" >"$work.log" 2>&1; then
        echo "$1: $(tail -n 1 "$work.log")"
    else
        tail -n 40 "$work.log"
        return 1
    fi
}
export -f fuzz
printf '%s\n' edge_list table matrix_market pajek comtrade adjacency_list sif n_triples gml graphml npz xlsx \
    detected pieces times |
    xargs -P "$(cores)" -I '{}' bash -c "fuzz {} ${1:-300}"
