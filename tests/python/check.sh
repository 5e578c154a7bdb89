#!/usr/bin/env bash
# Builds the Python package's sdist, and from that a wheel that needs no library beyond the manylinux set. It
# leaves the wheel in build/wheels, and tests and lints it outside the checkout. Python and its packages come
# from conda-forge, by micromamba.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
source "$root/cmake/packages.sh"
need "${library_packages[@]}" clang-tidy libomp-dev locales-all
command -v micromamba >/dev/null || { echo "Please install micromamba." >&2; exit 1; }
tools=$root/build/python
[[ -x $tools/bin/auditwheel ]] || micromamba create --yes --quiet --prefix "$tools" --channel conda-forge python=3.12 \
    pip python-build scikit-build-core nanobind numpy scipy pandas polars networkx python-igraph scikit-learn \
    pyarrow auditwheel patchelf pytest mypy flake8
python=$tools/bin/python
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

SKBUILD_CMAKE_DEFINE=SIMPLEHERM_WARNINGS_AS_ERRORS=ON CMAKE_BUILD_PARALLEL_LEVEL=$(cores) \
    "$python" -m build --no-isolation --outdir "$work" "$root/examples/python" >"$work/log" 2>&1 ||
    { cat "$work/log"; exit 1; }
rm -rf "$root/build/wheels"
PATH=$tools/bin:$PATH auditwheel repair --wheel-dir "$root/build/wheels" "$work"/*.whl >"$work/log" 2>&1 ||
    { cat "$work/log"; exit 1; }
wheel=$(echo "$root"/build/wheels/*-abi3-manylinux*.whl)
"$tools/bin/auditwheel" show "$wheel" | tr '\n' ' ' | grep -q 'following platform tag: *"manylinux' ||
    { echo "The wheel needs a library that it does not bring." >&2; exit 1; }
"$python" -m pip install --quiet --root-user-action ignore --no-index --no-deps --force-reinstall "$wheel"

clang-tidy --quiet "$root/examples/python/binding/module.cpp" -- -std=c++17 -DSIMPLEHERM_COMPILED \
    -DSIMPLEHERM_COMPILED_FORMATS -I "$root/include" -I "$root/examples" -isystem /usr/include/eigen3 \
    -isystem "$("$python" -m nanobind --include_dir)" -isystem "$tools/include/python3.12"
"$python" -m flake8 --config "$root/.flake8" "$root/examples/python/src" "$root/tests/python"
cd "$work"
"$python" -m mypy --disallow-untyped-defs --ignore-missing-imports --package simpleherm
SIMPLEHERM_BIN=${SIMPLEHERM_BIN:-$root/build/release/bin} "$python" -B -m pytest -q -p no:cacheprovider \
    --import-mode=importlib "$root/tests/python" "$root"/tests/compatibility/*/test_names.py
