#!/usr/bin/env bash
# Proves each way of using the library from a project outside the checkout. Takes a finished build.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
build=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir project
cp "$root"/tests/package/{CMakeLists.txt,*.[ch]pp} "$root/examples/first_call.cpp" project

expect_chain() {
    [[ $("$1") == "0 0 1 1 2 2" ]]
    echo "$1 works"
}

consume() {
    cmake -S project -B "$@" >/dev/null
    cmake --build "$1" >/dev/null
    expect_chain "$1/consumer"
}

by_package() {
    cpack --config "$build/CPackConfig.cmake" -B archive >/dev/null
    mkdir "moved elsewhere"
    tar -xf archive/*.tar.gz -C "moved elsewhere" --strip-components=1
    "moved elsewhere/bin/simpleherm" "$root/examples/data/r-packages.csv" -k 4 | grep tidyverse >/dev/null
    consume archive_unpacked -DCMAKE_PREFIX_PATH="$work/moved elsewhere"
    cmake --install "$build" --prefix prefix >/dev/null
    local components=
    [[ ! -x prefix/bin/simpleherm-mpi ]] || components="Formats;PETSc"
    consume find_package -DCMAKE_PREFIX_PATH="$work/prefix" -DCOMPONENTS="$components"
}

# The compiled library takes its consumers' vector flags, and is optimised although they are not.
by_compiled_package() {
    local flags=
    ! grep -qw avx2 /proc/cpuinfo || flags='$<$<CONFIG:Debug>:-O0;-mavx2>'
    consume compiled -DCMAKE_PREFIX_PATH="$work/prefix" -DWAY=Compiled -DCOMPONENTS=Compiled -DVECTOR_FLAGS="$flags" \
        -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_FLAGS_DEBUG= -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
    expect_chain compiled/through_shared
    grep -qE -- '-O3 .*method.cpp' compiled/compile_commands.json
    local mismatches=(-fsanitize=address -DEIGEN_DEFAULT_TO_ROW_MAJOR)
    [[ -z $flags ]] || mismatches=("" "-mavx2 -DEIGEN_DEFAULT_TO_ROW_MAJOR")
    for flags in "${mismatches[@]}"; do
        g++ -std=c++17 $flags -DSIMPLEHERM_COMPILED -fopenmp -I prefix/include -isystem /usr/include/eigen3 \
            project/first_call.cpp compiled/libsimpleherm_compiled.a 2>mismatch.log || true
        grep -q same_vector_flags mismatch.log
    done
    echo "other settings of Eigen fail the link"
}

by_source() {
    consume add_subdirectory -DFROM_FOLDER="$root" -DWAY=Compiled -DSIMPLEHERM_ALWAYS_OPTIMISE=OFF \
        -DCMAKE_DISABLE_FIND_PACKAGE_EXPAT=ON
    consume fetch_content -DFROM_GIT="file://$root" -DCOMMIT="$(git -C "$root" rev-parse HEAD)"
    c++ -std=c++17 -Wall -Wextra -Wconversion -Werror -I "$root/include" -isystem /usr/include/eigen3 \
        project/first_call.cpp -o include_path_without_openmp
    expect_chain ./include_path_without_openmp
}

# What is decided when SimpleHerm is configured.
by_choices() {
    local lean=(-S "$root" -DSIMPLEHERM_BUILD_TESTS=OFF -DSIMPLEHERM_BUILD_EXAMPLES=OFF)
    cmake "${lean[@]}" -B serial -DSIMPLEHERM_USE_OPENMP=OFF >/dev/null
    cmake --install serial --prefix serial_prefix >/dev/null
    for prefix in serial_prefix prefix; do
        cmake -S project -B "uses_$prefix" -DCMAKE_PREFIX_PATH="$work/$prefix" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON >/dev/null
    done
    [[ $(grep -l fopenmp uses_*/compile_commands.json) == uses_prefix/compile_commands.json ]]
    echo "an install without OpenMP stays without"

    mkdir expat_config
    echo 'add_library(expat::expat INTERFACE IMPORTED)' >expat_config/expat-config.cmake
    cmake "${lean[@]}" -B conan -DCMAKE_FIND_PACKAGE_PREFER_CONFIG=ON -DEXPAT_DIR="$work/expat_config" >/dev/null
    echo "config files may be preferred"

    mkdir old_spectra
    echo 'add_library(Spectra::Spectra INTERFACE IMPORTED)' >old_spectra/spectra-config.cmake
    echo 'set(PACKAGE_VERSION 0.9.0)' >old_spectra/spectra-config-version.cmake
    [[ $(cmake "${lean[@]}" -B outdated -DSpectra_DIR="$work/old_spectra" 2>&1) == *"needs Spectra 1.0"* ]]
    echo "an old Spectra is refused"
}

{ by_package; by_compiled_package; by_choices; } &
by_source
wait $!
