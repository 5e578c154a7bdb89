# Shared by the run.sh scripts: `need PACKAGE...` installs what is missing on Debian or Ubuntu, and
# elsewhere names it.

library_packages=(g++ cmake make libeigen3-dev libspectra-dev libcli11-dev nlohmann-json3-dev zlib1g-dev
    libexpat1-dev libarchive-dev)
petsc_packages=(pkg-config libslepc-real-dev libopenmpi-dev openmpi-bin)

need() {
    if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
        echo "If the build fails, install your system's equivalents of: $*" >&2
        return 0
    fi
    local package missing=() sudo=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || sudo=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${sudo[@]}" apt-get update -qq >&2 &&
        "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 ||
        { echo "Could not install them. Please install: ${missing[*]}" >&2; return 1; }
}

cores() { getconf _NPROCESSORS_ONLN; }
