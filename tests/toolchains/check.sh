#!/usr/bin/env bash
# Builds smoke.cpp with other compilers, libraries and flags, and expects the same output from each.
# The Windows build is only compiled, unless --wine is given.
set -euo pipefail
cd "$(dirname "$0")/../.."
source cmake/packages.sh
need "${library_packages[@]}" clang libc++-dev libc++abi-dev g++-multilib qemu-user \
    g++-mingw-w64-x86-64-posix locales-all
wine=${1:-}
[[ -z $wine ]] || need wine wine64
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
ln -s /usr/include/Spectra "$work/Spectra" # A cross compiler must not see the rest of /usr/include.

check() {
    local name=$1 program=$work/$1.exe runner=()
    "${@:2}" -Wall -Wextra -Wconversion -Werror -I include -isystem /usr/include/eigen3 -isystem "$work" \
        tests/toolchains/smoke.cpp -o "$program"
    if [[ $name == mingw && -z $wine ]]; then
        echo "$name compiles"
        return
    elif [[ $name == mingw ]]; then
        runner=(env WINEDEBUG=-all WINEPREFIX="$work/wine" wine)
    elif [[ $name == 32-bit ]] && ! "$program" &>/dev/null; then
        runner=(qemu-i386)
    fi
    LC_ALL=de_DE.UTF-8 "${runner[@]}" "$program" | tr -d '\r' | diff tests/toolchains/expected.txt -
    echo "$name runs"
}

{
    check libc++ clang++ -std=c++17 -O1 -stdlib=libc++
    check fast-math g++ -std=c++17 -O2 -ffast-math -fopenmp
    check c++20-and-qt g++ -std=c++20 -Dslots= -Dsignals=public -Demit= -Dforeach=for '-Dforever=for(;;)'
} &
check 32-bit g++ -std=c++17 -O1 -m32 -fopenmp
check mingw x86_64-w64-mingw32-g++-posix -std=c++17 -O1 -fopenmp -static
wait $!

# MSVC's iterators of string_view are no pointers, and none of these libraries would tell.
if grep -rnE 'auto\* \w+ = .*\.(begin|end)\(\)' include; then
    echo "An iterator is taken for a pointer" >&2
    exit 1
fi
